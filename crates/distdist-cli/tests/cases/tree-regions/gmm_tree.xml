<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="t">
<logicTreeBranchSet branchSetID="s0" uncertaintyType="gmpeModel" applyToTectonicRegionType="Active Shallow Crust">
<logicTreeBranch branchID="b00"><uncertaintyModel>BooreAtkinson2008</uncertaintyModel><uncertaintyWeight>0.5</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b01"><uncertaintyModel>AkkarBommer2010</uncertaintyModel><uncertaintyWeight>0.3</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b02"><uncertaintyModel>ChiouYoungs2008</uncertaintyModel><uncertaintyWeight>0.2</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="s1" uncertaintyType="gmpeModel" applyToTectonicRegionType="Stable Continental Crust">
<logicTreeBranch branchID="b10"><uncertaintyModel>ToroEtAl2002</uncertaintyModel><uncertaintyWeight>0.45</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b11"><uncertaintyModel>BooreAtkinson2008</uncertaintyModel><uncertaintyWeight>0.55</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="s2" uncertaintyType="gmpeModel" applyToTectonicRegionType="Subduction IntraSlab">
<logicTreeBranch branchID="b20"><uncertaintyModel>YoungsEtAl1997SSlab</uncertaintyModel><uncertaintyWeight>0.35</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b21"><uncertaintyModel>ZhaoEtAl2006SSlab</uncertaintyModel><uncertaintyWeight>0.65</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
</logicTree></nrml>
