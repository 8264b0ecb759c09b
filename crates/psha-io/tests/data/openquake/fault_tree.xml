<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<logicTree logicTreeID="faults">
  <logicTreeBranchSet branchSetID="models" uncertaintyType="sourceModel">
    <logicTreeBranch branchID="all">
      <uncertaintyModel>faults.xml sections.xml</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
  <logicTreeBranchSet branchSetID="traces" uncertaintyType="simpleFaultGeometryAbsolute" applyToSources="simple">
    <logicTreeBranch branchID="straight">
      <uncertaintyModel><simpleFaultGeometry spacing="1">
        <gml:LineString><gml:posList>7.5 47.0 7.6 47.4</gml:posList></gml:LineString>
        <dip>50</dip><upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>15</lowerSeismoDepth>
      </simpleFaultGeometry></uncertaintyModel>
      <uncertaintyWeight>1</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
  <logicTreeBranchSet branchSetID="dips" uncertaintyType="simpleFaultDipAbsolute" applyToSources="simple">
    <logicTreeBranch branchID="steep"><uncertaintyModel>70</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
  </logicTreeBranchSet>
  <logicTreeBranchSet branchSetID="tilts" uncertaintyType="simpleFaultDipRelative" applyToSources="simple">
    <logicTreeBranch branchID="less"><uncertaintyModel>-5</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>
  </logicTreeBranchSet>
  <logicTreeBranchSet branchSetID="edges" uncertaintyType="complexFaultGeometryAbsolute" applyToSources="complex">
    <logicTreeBranch branchID="flat">
      <uncertaintyModel><complexFaultGeometry spacing="1">
        <faultTopEdge><gml:LineString><gml:posList>8 47 1 8 47.4 2</gml:posList></gml:LineString></faultTopEdge>
        <faultBottomEdge><gml:LineString><gml:posList>8.15 47 15 8.15 47.4 16</gml:posList></gml:LineString></faultBottomEdge>
      </complexFaultGeometry></uncertaintyModel>
      <uncertaintyWeight>1</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
  <logicTreeBranchSet branchSetID="planes" uncertaintyType="characteristicFaultGeometryAbsolute" applyToSources="whole">
    <logicTreeBranch branchID="deep">
      <uncertaintyModel><surface><planarSurface>
        <topLeft lon="8.5" lat="47" depth="6"/><topRight lon="8.5" lat="47.2" depth="6"/>
        <bottomLeft lon="8.6" lat="47" depth="12"/><bottomRight lon="8.6" lat="47.2" depth="12"/>
      </planarSurface></surface></uncertaintyModel>
      <uncertaintyWeight>1</uncertaintyWeight>
    </logicTreeBranch>
  </logicTreeBranchSet>
</logicTree>
</nrml>
