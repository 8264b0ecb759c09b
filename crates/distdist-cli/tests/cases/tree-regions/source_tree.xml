<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="t">
<logicTreeBranchSet branchSetID="s0" uncertaintyType="sourceModel" >
<logicTreeBranch branchID="b00"><uncertaintyModel>model_1.xml</uncertaintyModel><uncertaintyWeight>0.35</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b01"><uncertaintyModel>model_2.xml</uncertaintyModel><uncertaintyWeight>0.65</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="s1" uncertaintyType="bGRRelative" >
<logicTreeBranch branchID="b10"><uncertaintyModel>0.1</uncertaintyModel><uncertaintyWeight>0.2</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b11"><uncertaintyModel>0</uncertaintyModel><uncertaintyWeight>0.5</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b12"><uncertaintyModel>-0.12</uncertaintyModel><uncertaintyWeight>0.3</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="s2" uncertaintyType="maxMagGRRelative" applyToTectonicRegionType="Active Shallow Crust">
<logicTreeBranch branchID="b20"><uncertaintyModel>0</uncertaintyModel><uncertaintyWeight>0.6</uncertaintyWeight></logicTreeBranch>
<logicTreeBranch branchID="b21"><uncertaintyModel>0.3</uncertaintyModel><uncertaintyWeight>0.4</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
</logicTree></nrml>
