<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
<logicTree logicTreeID="sources">
  <logicTreeBranchSet branchSetID="base" uncertaintyType="sourceModel">
    <logicTreeBranch branchID="points">
      <uncertaintyModel>points.xml</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
  <logicTreeBranchSet branchSetID="zones" uncertaintyType="extendModel">
    <logicTreeBranch branchID="with">
      <uncertaintyModel>zones.xml</uncertaintyModel><uncertaintyWeight>0.7</uncertaintyWeight>
    </logicTreeBranch>
    <logicTreeBranch branchID="without">
      <uncertaintyModel></uncertaintyModel><uncertaintyWeight>0.3</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
  <logicTreeBranchSet branchSetID="b" uncertaintyType="bGRRelative" applyToTectonicRegionType="Shield">
    <logicTreeBranch branchID="b1">
      <uncertaintyModel>-0.1</uncertaintyModel><uncertaintyWeight>0.25</uncertaintyWeight>
    </logicTreeBranch>
    <logicTreeBranch branchID="b2">
      <uncertaintyModel>0.2</uncertaintyModel><uncertaintyWeight>0.75</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
</logicTree>
</nrml>
