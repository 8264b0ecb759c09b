<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="tree">
<logicTreeBranchSet branchSetID="m" uncertaintyType="sourceModel">
  <logicTreeBranch branchID="m1"><uncertaintyModel>source_model.xml</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="abm" uncertaintyType="abMaxMagAbsolute" applyToSources="a">
  <logicTreeBranch branchID="abm1"><uncertaintyModel>3.0 0.9 6.6</uncertaintyModel><uncertaintyWeight>0.7</uncertaintyWeight></logicTreeBranch>
  <logicTreeBranch branchID="abm2"><uncertaintyModel>3.4 1.1 7.2</uncertaintyModel><uncertaintyWeight>0.3</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="b" uncertaintyType="bGRAbsolute" applyToSources="a">
  <logicTreeBranch branchID="b1"><uncertaintyModel>0.95</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="max" uncertaintyType="maxMagGRRelativeNoMoBalance" applyToSources="a">
  <logicTreeBranch branchID="max1"><uncertaintyModel>0.4</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="rates" uncertaintyType="incrementalMFDAbsolute" applyToSources="b">
  <logicTreeBranch branchID="rates1"><uncertaintyModel><incrementalMFD minMag="6.5" binWidth="0.5"><occurRates>0.006 0.003</occurRates></incrementalMFD></uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="lower" uncertaintyType="setLowerSeismDepthAbsolute" applyToSources="b">
  <logicTreeBranch branchID="lower1"><uncertaintyModel>15</uncertaintyModel><uncertaintyWeight>0.4</uncertaintyWeight></logicTreeBranch>
  <logicTreeBranch branchID="lower2"><uncertaintyModel>30</uncertaintyModel><uncertaintyWeight>0.6</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="upper" uncertaintyType="setUpperSeismDepthRelative" applyToSources="b">
  <logicTreeBranch branchID="upper1"><uncertaintyModel>1.5</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="ratio" uncertaintyType="setAspectRatioRelative" applyToSources="b">
  <logicTreeBranch branchID="ratio1"><uncertaintyModel>1</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="slope" uncertaintyType="bACRelative" applyToSources="c">
  <logicTreeBranch branchID="slope1"><uncertaintyModel>0.4</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="small" uncertaintyType="bGRRelative" applyToSources="c">
  <logicTreeBranch branchID="small1"><uncertaintyModel>-0.1</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="ends" uncertaintyType="maxMagAndDeltaMagACRelative" applyToSources="c">
  <logicTreeBranch branchID="ends1"><uncertaintyModel>0.2 0.1</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="fixed" uncertaintyType="bACAbsolute" applyToSources="d">
  <logicTreeBranch branchID="fixed1"><uncertaintyModel>0.6</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="top" uncertaintyType="maxMagGRAbsolute" applyToSources="d">
  <logicTreeBranch branchID="top1"><uncertaintyModel>7.0</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
<logicTreeBranchSet branchSetID="span" uncertaintyType="maxMagAndDeltaMagACRelativeNoMoBalance" applyToSources="d">
  <logicTreeBranch branchID="span1"><uncertaintyModel>0.4 -0.2</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
</logicTreeBranchSet>
</logicTree>
</nrml>
