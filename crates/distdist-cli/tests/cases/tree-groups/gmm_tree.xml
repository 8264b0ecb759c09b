<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="tree">
<logicTreeBranchSet branchSetID="g" uncertaintyType="gmpeModel" applyToTectonicRegionType="Crust">
  <logicTreeBranch branchID="g1"><uncertaintyModel>BooreEtAl2014</uncertaintyModel><uncertaintyWeight>0.5</uncertaintyWeight><uncertaintyWeight imt="PGA">0.2</uncertaintyWeight><uncertaintyWeight imt="SA(4.0)">0.65</uncertaintyWeight></logicTreeBranch>
  <logicTreeBranch branchID="g2"><uncertaintyModel>AkkarBommer2010</uncertaintyModel><uncertaintyWeight>0.15</uncertaintyWeight><uncertaintyWeight imt="PGA">0.45</uncertaintyWeight><uncertaintyWeight imt="SA(4.0)">0</uncertaintyWeight></logicTreeBranch>
  <logicTreeBranch branchID="g3"><uncertaintyModel>ChiouYoungs2014</uncertaintyModel><uncertaintyWeight>0.35</uncertaintyWeight><uncertaintyWeight imt="PGA">0.35</uncertaintyWeight><uncertaintyWeight imt="SA(4.0)">0.35</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
</logicTree>
</nrml>
