<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<siteModel>
  <site lon="8.55" lat="47.35" vs30="400" vs30Type="inferred" z1pt0="120" z2pt5="2" backarc="true"/>
  <site lon="7.6" lat="47.55" vs30="550" vs30Type="measured" z1pt0="80" z2pt5="1" backarc="false"/>
  <site lon="-0.2" lat="46.5" vs30="900" vs30Type="measured" z1pt0="-999" z2pt5="0.5" backarc="false"/>
</siteModel>
</nrml>
