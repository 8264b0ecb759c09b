<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="model" investigation_time="50">
<sourceGroup tectonicRegion="Crust" src_interdep="mutex" srcs_weights="0.6 0.4" grp_probability="0.5">
<nonParametricSeismicSource id="s:1" name="s:1">
  <singlePlaneRupture probs_occur="0.3 0.7 0.0"><magnitude>6.8</magnitude><rake>0</rake><hypocenter lon="10.1" lat="45.00" depth="8"/>
    <planarSurface><topLeft lon="10.1" lat="44.9" depth="2"/><topRight lon="10.1" lat="45.10" depth="2"/><bottomLeft lon="10.1" lat="44.9" depth="14"/><bottomRight lon="10.1" lat="45.10" depth="14"/></planarSurface></singlePlaneRupture>
  <singlePlaneRupture probs_occur="0.8 0.2 0.0"><magnitude>6.2</magnitude><rake>0</rake><hypocenter lon="10.4" lat="44.80" depth="8"/>
    <planarSurface><topLeft lon="10.4" lat="44.7" depth="2"/><topRight lon="10.4" lat="44.90" depth="2"/><bottomLeft lon="10.4" lat="44.7" depth="14"/><bottomRight lon="10.4" lat="44.90" depth="14"/></planarSurface></singlePlaneRupture>
</nonParametricSeismicSource>
<nonParametricSeismicSource id="s:2" name="s:2">
  <singlePlaneRupture probs_occur="0.5 0.3 0.2"><magnitude>6.4</magnitude><rake>0</rake><hypocenter lon="10.3" lat="45.10" depth="8"/>
    <planarSurface><topLeft lon="10.3" lat="45.0" depth="2"/><topRight lon="10.3" lat="45.20" depth="2"/><bottomLeft lon="10.3" lat="45.0" depth="14"/><bottomRight lon="10.3" lat="45.20" depth="14"/></planarSurface></singlePlaneRupture>
</nonParametricSeismicSource>
</sourceGroup>
<sourceGroup tectonicRegion="Crust" rup_interdep="mutex">
<nonParametricSeismicSource id="r" name="r" rup_weights="0.25 0.75">
  <singlePlaneRupture probs_occur="0.7 0.3"><magnitude>6.5</magnitude><rake>0</rake><hypocenter lon="10.5" lat="44.90" depth="8"/>
    <planarSurface><topLeft lon="10.5" lat="44.8" depth="2"/><topRight lon="10.5" lat="45.00" depth="2"/><bottomLeft lon="10.5" lat="44.8" depth="14"/><bottomRight lon="10.5" lat="45.00" depth="14"/></planarSurface></singlePlaneRupture>
  <singlePlaneRupture probs_occur="0.9 0.1"><magnitude>7.0</magnitude><rake>0</rake><hypocenter lon="9.9" lat="45.00" depth="8"/>
    <planarSurface><topLeft lon="9.9" lat="44.9" depth="2"/><topRight lon="9.9" lat="45.10" depth="2"/><bottomLeft lon="9.9" lat="44.9" depth="14"/><bottomRight lon="9.9" lat="45.10" depth="14"/></planarSurface></singlePlaneRupture>
</nonParametricSeismicSource>
</sourceGroup>
<sourceGroup tectonicRegion="Crust" cluster="true" tom="PoissonTOM" occurrence_rate="0.004">
<nonParametricSeismicSource id="c1" name="c1">
  <singlePlaneRupture probs_occur="0.0 1.0"><magnitude>6.6</magnitude><rake>0</rake><hypocenter lon="10.2" lat="45.00" depth="8"/>
    <planarSurface><topLeft lon="10.2" lat="44.9" depth="2"/><topRight lon="10.2" lat="45.10" depth="2"/><bottomLeft lon="10.2" lat="44.9" depth="14"/><bottomRight lon="10.2" lat="45.10" depth="14"/></planarSurface></singlePlaneRupture>
</nonParametricSeismicSource>
<nonParametricSeismicSource id="c2" name="c2">
  <singlePlaneRupture probs_occur="0.5 0.5"><magnitude>6.3</magnitude><rake>0</rake><hypocenter lon="10.15" lat="45.20" depth="8"/>
    <planarSurface><topLeft lon="10.15" lat="45.1" depth="2"/><topRight lon="10.15" lat="45.30" depth="2"/><bottomLeft lon="10.15" lat="45.1" depth="14"/><bottomRight lon="10.15" lat="45.30" depth="14"/></planarSurface></singlePlaneRupture>
</nonParametricSeismicSource>
</sourceGroup>
<sourceGroup tectonicRegion="Crust" cluster="true" tom="PoissonTOM" occurrence_rate="0.004" src_interdep="indep" rup_interdep="mutex">
<nonParametricSeismicSource id="d1" name="d1" rup_weights="0.5 0.5">
  <singlePlaneRupture probs_occur="0.0 1.0"><magnitude>6.9</magnitude><rake>0</rake><hypocenter lon="10.45" lat="45.00" depth="8"/>
    <planarSurface><topLeft lon="10.45" lat="44.9" depth="2"/><topRight lon="10.45" lat="45.10" depth="2"/><bottomLeft lon="10.45" lat="44.9" depth="14"/><bottomRight lon="10.45" lat="45.10" depth="14"/></planarSurface></singlePlaneRupture>
  <singlePlaneRupture probs_occur="0.2 0.8"><magnitude>6.1</magnitude><rake>0</rake><hypocenter lon="10.55" lat="44.80" depth="8"/>
    <planarSurface><topLeft lon="10.55" lat="44.7" depth="2"/><topRight lon="10.55" lat="44.90" depth="2"/><bottomLeft lon="10.55" lat="44.7" depth="14"/><bottomRight lon="10.55" lat="44.90" depth="14"/></planarSurface></singlePlaneRupture>
</nonParametricSeismicSource>
<nonParametricSeismicSource id="d2" name="d2" rup_weights="1.0">
  <singlePlaneRupture probs_occur="0.0 1.0"><magnitude>6.3</magnitude><rake>0</rake><hypocenter lon="10.05" lat="44.90" depth="8"/>
    <planarSurface><topLeft lon="10.05" lat="44.8" depth="2"/><topRight lon="10.05" lat="45.00" depth="2"/><bottomLeft lon="10.05" lat="44.8" depth="14"/><bottomRight lon="10.05" lat="45.00" depth="14"/></planarSurface></singlePlaneRupture>
</nonParametricSeismicSource>
</sourceGroup>
<sourceGroup tectonicRegion="Crust">
<pointSource id="p" name="p">
  <pointGeometry><gml:Point><gml:pos>10.2 44.7</gml:pos></gml:Point><upperSeismoDepth>1</upperSeismoDepth><lowerSeismoDepth>16</lowerSeismoDepth></pointGeometry>
  <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
  <truncGutenbergRichterMFD aValue="3.2" bValue="1.0" minMag="5.0" maxMag="7.0"/>
  <nodalPlaneDist><nodalPlane probability="1" strike="30" dip="35" rake="90"/></nodalPlaneDist>
  <hypoDepthDist><hypoDepth probability="0.5" depth="3"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>
</pointSource>
</sourceGroup>
</sourceModel>
</nrml>
