<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="t">
<logicTreeBranchSet branchSetID="s0" uncertaintyType="sourceModel" >
<logicTreeBranch branchID="b00"><uncertaintyModel>model_1.xml</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
</logicTree></nrml>
