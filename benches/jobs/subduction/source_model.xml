<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="an invented interface, 900 km long">
<sourceGroup tectonicRegion="Subduction Interface">
<complexFaultSource id="interface" name="interface" tectonicRegion="Subduction Interface">
  <complexFaultGeometry>
    <faultTopEdge><gml:LineString><gml:posList>-74.600 -40.000 8.0  -74.134 -39.200 8.6  -73.817 -38.400 8.3  -73.683 -37.600 7.6  -73.631 -36.800 7.4  -73.494 -36.000 8.1  -73.173 -35.200 8.6  -72.706 -34.400 8.2  -72.242 -33.600 7.5  -71.928 -32.800 7.5  -71.797 -32.000 8.3</gml:posList></gml:LineString></faultTopEdge>
    <intermediateEdge><gml:LineString><gml:posList>-73.480 -40.000 24.0  -73.042 -39.200 25.9  -72.796 -38.400 25.0  -72.744 -37.600 22.7  -72.744 -36.800 22.3  -72.607 -36.000 24.4  -72.232 -35.200 25.9  -71.683 -34.400 24.6  -71.149 -33.600 22.4  -70.808 -32.800 22.5  -70.707 -32.000 24.8</gml:posList></gml:LineString></intermediateEdge>
    <faultBottomEdge><gml:LineString><gml:posList>-72.584 -40.000 52.0  -72.169 -39.200 56.0  -71.980 -38.400 54.1  -71.992 -37.600 49.1  -72.034 -36.800 48.3  -71.897 -36.000 52.9  -71.479 -35.200 56.2  -70.866 -34.400 53.3  -70.274 -33.600 48.6  -69.912 -32.800 48.8  -69.834 -32.000 53.7</gml:posList></gml:LineString></faultBottomEdge>
  </complexFaultGeometry>
  <magScaleRel>StrasserInterface</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>
  <truncGutenbergRichterMFD aValue="5.5" bValue="0.9" minMag="7" maxMag="9.2"/>
  <rake>90</rake>
</complexFaultSource>
</sourceGroup>
</sourceModel>
</nrml>
