<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="faults" investigation_time="50">
<sourceGroup tectonicRegion="Crust">
  <simpleFaultSource id="simple">
    <simpleFaultGeometry>
      <gml:LineString><gml:posList>7.5 47.0 7.6 47.2 7.6 47.4</gml:posList></gml:LineString>
      <dip>60</dip><upperSeismoDepth>2</upperSeismoDepth><lowerSeismoDepth>14</lowerSeismoDepth>
    </simpleFaultGeometry>
    <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio><rake>-90</rake>
    <incrementalMFD minMag="6" binWidth="0.5"><occurRates>0.01 0.002</occurRates></incrementalMFD>
  </simpleFaultSource>
  <complexFaultSource id="complex">
    <complexFaultGeometry>
      <faultTopEdge><gml:LineString><gml:posList>8 47 1 8 47.4 2</gml:posList></gml:LineString></faultTopEdge>
      <intermediateEdge><gml:LineString><gml:posList>8.1 47 6 8.1 47.4 7</gml:posList></gml:LineString></intermediateEdge>
      <faultBottomEdge><gml:LineString><gml:posList>8.15 47 15 8.15 47.4 16</gml:posList></gml:LineString></faultBottomEdge>
    </complexFaultGeometry>
    <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio><rake>-90</rake>
    <incrementalMFD minMag="6" binWidth="0.5"><occurRates>0.01 0.002</occurRates></incrementalMFD>
  </complexFaultSource>
  <kiteFaultSource id="kite">
    <kiteSurface>
      <profile><gml:LineString><gml:posList>8.3 47 0 8.4 47 18</gml:posList></gml:LineString></profile>
      <profile><gml:LineString><gml:posList>8.3 47.4 0 8.4 47.4 16</gml:posList></gml:LineString></profile>
    </kiteSurface>
    <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio><rake>-90</rake>
    <incrementalMFD minMag="6" binWidth="0.5"><occurRates>0.01 0.002</occurRates></incrementalMFD>
  </kiteFaultSource>
  <characteristicFaultSource id="whole">
    <incrementalMFD minMag="6" binWidth="0.5"><occurRates>0.01 0.002</occurRates></incrementalMFD><rake>90</rake>
    <surface>
      <planarSurface>
        <topLeft lon="8.5" lat="47" depth="1"/><topRight lon="8.5" lat="47.2" depth="1"/>
        <bottomLeft lon="8.6" lat="47" depth="12"/><bottomRight lon="8.6" lat="47.2" depth="12"/>
      </planarSurface>
    </surface>
  </characteristicFaultSource>
  <nonParametricSeismicSource id="listed">
    <griddedRupture probs_occur="0.9 0.08 0.02">
      <magnitude>6.125</magnitude><rake>10</rake><hypocenter lon="8.2" lat="47.3" depth="7"/>
      <griddedSurface><gml:posList>8.2 47.3 5 8.25 47.3 9</gml:posList></griddedSurface>
    </griddedRupture>
  </nonParametricSeismicSource>
  <multiFaultSource id="multi">
    <faults><fault tag="A" indexes="south,north"/></faults>
    <multiPlanesRupture probs_occur="0.75 0.25">
      <magnitude>6.504</magnitude><sectionIndexes indexes="south"/><rake>90</rake>
    </multiPlanesRupture>
    <multiPlanesRupture probs_occur="0.96 0.04">
      <magnitude>6.996</magnitude><sectionIndexes indexes="south,north"/><rake>80</rake>
    </multiPlanesRupture>
  </multiFaultSource>
</sourceGroup>
</sourceModel>
</nrml>
