<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="model" investigation_time="50">
<sourceGroup tectonicRegion="Crust">
<pointSource id="a" name="a">
  <pointGeometry><gml:Point><gml:pos>10.1 45.05</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <truncGutenbergRichterMFD aValue="3.2" bValue="1.0" minMag="5.0" maxMag="7.0"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
<pointSource id="b" name="b">
  <pointGeometry><gml:Point><gml:pos>10.5 44.9</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <incrementalMFD minMag="6" binWidth="0.5"><occurRates>0.01</occurRates></incrementalMFD>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
<pointSource id="c" name="c">
  <pointGeometry><gml:Point><gml:pos>10.3 45.0</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <alternativeCharacteristicMFD minMag="5.0" maxMag="7.2" bGR="1.0" bAC="0.3" deltaMagAC="0.7" gamma="0.8" totalRate="0.02"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
<pointSource id="d" name="d">
  <pointGeometry><gml:Point><gml:pos>10.0 44.9</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <alternativeCharacteristicMFD minMag="5.0" maxMag="7.2" bGR="1.0" bAC="0.3" deltaMagAC="0.7" refMagGR="5.5" rateRefGR="0.004" refMagAC="6.7" rateRefAC="0.001"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
</sourceGroup>
</sourceModel>
</nrml>
