<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="model" investigation_time="50">
<sourceGroup tectonicRegion="Crust">
<pointSource id="a1" name="a1">
  <pointGeometry><gml:Point><gml:pos>10.1 45.05</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <truncGutenbergRichterMFD aValue="3.2" bValue="1.0" minMag="5.0" maxMag="7.0"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
<pointSource id="a2" name="a2">
  <pointGeometry><gml:Point><gml:pos>10.5 44.9</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>AllenHayesIntraslab</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <truncGutenbergRichterMFD aValue="3.2" bValue="1.0" minMag="5.0" maxMag="7.0"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="200" dip="90" rake="0"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
<pointSource id="b" name="b">
  <pointGeometry><gml:Point><gml:pos>10.3 45.0</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <taperedGutenbergRichterMFD aValue="3.5" bValue="0.9" minMag="5.0" cornerMag="6.6" maxMag="7.6"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
<pointSource id="c" name="c">
  <pointGeometry><gml:Point><gml:pos>10.0 45.0</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <truncGutenbergRichterMFD aValue="3.2" bValue="1.0" minMag="5.0" maxMag="7.0"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
</sourceGroup>
</sourceModel>
</nrml>
