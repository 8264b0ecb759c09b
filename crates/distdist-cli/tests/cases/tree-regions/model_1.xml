<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="m"><sourceGroup tectonicRegion="Active Shallow Crust"><pointSource id="a" name="a" tectonicRegion="Active Shallow Crust"><pointGeometry><gml:Point><gml:pos>13.5 42.4</gml:pos></gml:Point><upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>25</lowerSeismoDepth></pointGeometry>
<magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio><truncGutenbergRichterMFD aValue="3.3" bValue="1" minMag="4.5" maxMag="6.9"/>
<nodalPlaneDist><nodalPlane probability="0.7" strike="40" dip="50" rake="-90"/><nodalPlane probability="0.3" strike="120" dip="90" rake="0"/></nodalPlaneDist>
<hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist></pointSource>
</sourceGroup><sourceGroup tectonicRegion="Stable Continental Crust"><pointSource id="b" name="b" tectonicRegion="Stable Continental Crust"><pointGeometry><gml:Point><gml:pos>14 42.8</gml:pos></gml:Point><upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>25</lowerSeismoDepth></pointGeometry>
<magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio><truncGutenbergRichterMFD aValue="3" bValue="0.9" minMag="5" maxMag="6.5"/>
<nodalPlaneDist><nodalPlane probability="0.7" strike="40" dip="50" rake="-90"/><nodalPlane probability="0.3" strike="120" dip="90" rake="0"/></nodalPlaneDist>
<hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist></pointSource>
</sourceGroup></sourceModel></nrml>
