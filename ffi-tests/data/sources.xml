<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
  <sourceModel name="A point, and a fault in a group that is not supported">
    <sourceGroup tectonicRegion="Active Shallow Crust">
      <pointSource id="point" name="point">
        <pointGeometry>
          <gml:Point><gml:pos>10 45</gml:pos></gml:Point>
          <upperSeismoDepth>0</upperSeismoDepth>
          <lowerSeismoDepth>20</lowerSeismoDepth>
        </pointGeometry>
        <magScaleRel>PointMSR</magScaleRel>
        <ruptAspectRatio>1</ruptAspectRatio>
        <incrementalMFD minMag="6" binWidth="0.1"><occurRates>0.01</occurRates></incrementalMFD>
        <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
        <hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist>
      </pointSource>
    </sourceGroup>
    <sourceGroup tectonicRegion="Active Shallow Crust" tom="NegativeBinomialTOM">
      <simpleFaultSource id="fault" name="fault">
        <simpleFaultGeometry>
          <gml:LineString><gml:posList>10.1 45 10.3 45.2</gml:posList></gml:LineString>
          <dip>60</dip>
          <upperSeismoDepth>0</upperSeismoDepth>
          <lowerSeismoDepth>15</lowerSeismoDepth>
        </simpleFaultGeometry>
        <magScaleRel>WC1994</magScaleRel>
        <ruptAspectRatio>2</ruptAspectRatio>
        <incrementalMFD minMag="6.5" binWidth="0.1"><occurRates>0.001</occurRates></incrementalMFD>
        <rake>90</rake>
      </simpleFaultSource>
    </sourceGroup>
  </sourceModel>
</nrml>
