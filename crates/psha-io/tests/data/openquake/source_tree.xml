<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.4" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="sources">
<logicTreeBranchingLevel branchingLevelID="level_models">
  <logicTreeBranchSet branchSetID="models" uncertaintyType="sourceModel">
    <logicTreeBranch branchID="both">
      <uncertaintyModel>zones.xml points.xml</uncertaintyModel><uncertaintyWeight>0.7</uncertaintyWeight>
    </logicTreeBranch>
    <logicTreeBranch branchID="points">
      <uncertaintyModel>points.xml</uncertaintyModel><uncertaintyWeight>0.3</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
</logicTreeBranchingLevel>
<logicTreeBranchingLevel branchingLevelID="level_ab">
  <logicTreeBranchSet branchSetID="ab" uncertaintyType="abGRAbsolute" applyToSources="zone" applyToBranches="both">
    <logicTreeBranch branchID="ab1">
      <uncertaintyModel>3.0 1.0</uncertaintyModel><uncertaintyWeight>0.6</uncertaintyWeight>
    </logicTreeBranch>
    <logicTreeBranch branchID="ab2">
      <uncertaintyModel>2.8 0.9</uncertaintyModel><uncertaintyWeight>0.4</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
</logicTreeBranchingLevel>
<logicTreeBranchingLevel branchingLevelID="level_mmax">
  <logicTreeBranchSet branchSetID="mmax" uncertaintyType="maxMagGRAbsolute" applyToSources="zone" applyToBranches="ab1">
    <logicTreeBranch branchID="m1">
      <uncertaintyModel>6.6</uncertaintyModel><uncertaintyWeight>0.5</uncertaintyWeight>
    </logicTreeBranch>
    <logicTreeBranch branchID="m2">
      <uncertaintyModel>7.2</uncertaintyModel><uncertaintyWeight>0.5</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
</logicTreeBranchingLevel>
<logicTreeBranchingLevel branchingLevelID="level_b">
  <logicTreeBranchSet branchSetID="b" uncertaintyType="bGRRelative" applyToTectonicRegionType="Shield" applyToBranches="points">
    <logicTreeBranch branchID="b1">
      <uncertaintyModel>0.0</uncertaintyModel><uncertaintyWeight>0.75</uncertaintyWeight>
    </logicTreeBranch>
    <logicTreeBranch branchID="b2">
      <uncertaintyModel>+0.1</uncertaintyModel><uncertaintyWeight>0.25</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
</logicTreeBranchingLevel>
<logicTreeBranchingLevel branchingLevelID="level_dm">
  <logicTreeBranchSet branchSetID="dm" uncertaintyType="maxMagGRRelative" applyToTectonicRegionType="Shield" applyToBranches="b1">
    <logicTreeBranch branchID="d1">
      <uncertaintyModel>0.0</uncertaintyModel><uncertaintyWeight>0.5</uncertaintyWeight>
    </logicTreeBranch>
    <logicTreeBranch branchID="d2">
      <uncertaintyModel>0.4</uncertaintyModel><uncertaintyWeight>0.5</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
</logicTreeBranchingLevel>
</logicTree>
</nrml>
