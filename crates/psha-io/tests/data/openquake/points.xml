<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="points">
<sourceGroup tectonicRegion="Crust" src_interdep="indep">
  <pointSource id="steps" name="steps">
    <pointGeometry>
      <gml:Point><gml:pos>8.3 47.2</gml:pos></gml:Point>
      <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>
    </pointGeometry>
    <incrementalMFD minMag="5.05" binWidth="0.5"><occurRates>0.01 0.003 0.001</occurRates></incrementalMFD>
    <magScaleRel>PeerMSR</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>
    <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
    <hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist>
  </pointSource>
  <pointSource id="listed" name="listed">
    <pointGeometry>
      <gml:Point><gml:pos>8.7 47.6</gml:pos></gml:Point>
      <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>
    </pointGeometry>
    <arbitraryMFD><magnitudes>5.5 6.25</magnitudes><occurRates>0.002 0.0005</occurRates></arbitraryMFD>
    <magScaleRel>PeerMSR</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>
    <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
    <hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist>
  </pointSource>
  <pointSource id="peaked" name="peaked">
    <pointGeometry>
      <gml:Point><gml:pos>7.8 47.8</gml:pos></gml:Point>
      <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>
    </pointGeometry>
    <YoungsCoppersmithMFD minMag="5" bValue="1" binWidth="0.1" characteristicMag="6.75" characteristicRate="0.001"/>
    <magScaleRel>PeerMSR</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>
    <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
    <hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist>
  </pointSource>
  <multiPointSource id="cells" name="cells">
    <multiPointGeometry>
      <gml:posList>8.0 47.5 8.25 47.5</gml:posList>
      <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>
    </multiPointGeometry>
    <multiMFD kind="incrementalMFD" size="2">
      <min_mag>5.25</min_mag><bin_width>0.5 0.25</bin_width>
      <occurRates>0.004 0.001 0.003 0.002 0.001</occurRates><lengths>2 3</lengths>
    </multiMFD>
    <magScaleRel>PeerMSR</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>
    <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
    <hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist>
  </multiPointSource>
</sourceGroup>
<sourceGroup tectonicRegion="Shield">
  <multiPointSource id="smoothed" name="smoothed">
    <multiPointGeometry>
      <gml:posList>-0.5 46.5 0.0 46.75</gml:posList>
      <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>
    </multiPointGeometry>
    <multiMFD kind="truncGutenbergRichterMFD" size="2">
      <min_mag>5</min_mag><max_mag>6 6.4</max_mag><a_val>3 2.5</a_val><b_val>1</b_val>
    </multiMFD>
    <magScaleRel>PeerMSR</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>
    <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
    <hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist>
  </multiPointSource>
</sourceGroup>
</sourceModel>
</nrml>
