<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<geometryModel name="sections">
  <section id="south">
    <planarSurface>
      <topLeft lon="8.5" lat="47" depth="1"/><topRight lon="8.5" lat="47.2" depth="1"/>
      <bottomLeft lon="8.6" lat="47" depth="12"/><bottomRight lon="8.6" lat="47.2" depth="12"/>
    </planarSurface>
  </section>
  <section id="north">
    <kiteSurface>
      <profile><gml:LineString><gml:posList>8.3 47 0 8.4 47 18</gml:posList></gml:LineString></profile>
      <profile><gml:LineString><gml:posList>8.3 47.4 0 8.4 47.4 16</gml:posList></gml:LineString></profile>
    </kiteSurface>
  </section>
</geometryModel>
</nrml>
