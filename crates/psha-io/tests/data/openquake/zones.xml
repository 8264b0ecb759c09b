<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.4" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="zones">
  <areaSource id="zone" name="Rhône graben" tectonicRegion="Crust">
    <areaGeometry>
      <gml:Polygon><gml:exterior><gml:LinearRing>
        <gml:posList>7.5 47.0 8.0 47.0 8.0 47.4 7.5 47.4</gml:posList>
      </gml:LinearRing></gml:exterior></gml:Polygon>
      <upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>18</lowerSeismoDepth>
    </areaGeometry>
    <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
    <truncGutenbergRichterMFD aValue="3.1" bValue="1.0" minMag="5.0" maxMag="6.8"/>
    <nodalPlaneDist>
      <nodalPlane probability="0.6" strike="30" dip="60" rake="-90"/>
      <nodalPlane probability="0.4" strike="120" dip="90" rake="0"/>
    </nodalPlaneDist>
    <hypoDepthDist><hypoDepth probability="0.3" depth="5"/><hypoDepth probability="0.7" depth="12"/></hypoDepthDist>
  </areaSource>
</sourceModel>
</nrml>
