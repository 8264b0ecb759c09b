<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
  <sourceModel name="Example">
    <sourceGroup tectonicRegion="Active Shallow Crust">
      <areaSource id="highlands" name="Highlands">
        <areaGeometry>
          <gml:Polygon><gml:exterior><gml:LinearRing>
            <gml:posList>12.7 42.9  13.1 42.1  14.0 41.5  14.4 41.9  13.7 42.5  13.3 43.1</gml:posList>
          </gml:LinearRing></gml:exterior></gml:Polygon>
          <upperSeismoDepth>0</upperSeismoDepth>
          <lowerSeismoDepth>20</lowerSeismoDepth>
        </areaGeometry>
        <magScaleRel>WC1994</magScaleRel>
        <ruptAspectRatio>1.5</ruptAspectRatio>
        <truncGutenbergRichterMFD aValue="4.2" bValue="1.0" minMag="5.0" maxMag="7.0"/>
        <nodalPlaneDist><nodalPlane probability="1" strike="140" dip="55" rake="-90"/></nodalPlaneDist>
        <hypoDepthDist><hypoDepth probability="1" depth="9"/></hypoDepthDist>
      </areaSource>
      <areaSource id="coast" name="Coast">
        <areaGeometry>
          <gml:Polygon><gml:exterior><gml:LinearRing>
            <gml:posList>13.3 43.1  13.7 42.5  14.4 41.9  15.0 42.2  14.4 42.7  13.9 43.4</gml:posList>
          </gml:LinearRing></gml:exterior></gml:Polygon>
          <upperSeismoDepth>0</upperSeismoDepth>
          <lowerSeismoDepth>20</lowerSeismoDepth>
        </areaGeometry>
        <magScaleRel>WC1994</magScaleRel>
        <ruptAspectRatio>1.5</ruptAspectRatio>
        <truncGutenbergRichterMFD aValue="4.2" bValue="1.1" minMag="5.0" maxMag="6.4"/>
        <nodalPlaneDist><nodalPlane probability="1" strike="150" dip="35" rake="90"/></nodalPlaneDist>
        <hypoDepthDist><hypoDepth probability="1" depth="12"/></hypoDepthDist>
      </areaSource>
    </sourceGroup>
  </sourceModel>
</nrml>
