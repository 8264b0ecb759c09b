<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="tree">
<logicTreeBranchSet branchSetID="g" uncertaintyType="gmpeModel" applyToTectonicRegionType="Crust">
  <logicTreeBranch branchID="g1"><uncertaintyModel>AkkarEtAlRhyp2014</uncertaintyModel><uncertaintyWeight>0.4</uncertaintyWeight></logicTreeBranch>
  <logicTreeBranch branchID="g2"><uncertaintyModel>CampbellBozorgnia2014</uncertaintyModel><uncertaintyWeight>0.3</uncertaintyWeight></logicTreeBranch>
  <logicTreeBranch branchID="g3"><uncertaintyModel>ChiouYoungs2014</uncertaintyModel><uncertaintyWeight>0.3</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
</logicTree>
</nrml>
