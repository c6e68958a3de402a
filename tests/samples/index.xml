<?xml version="1.0"?>
<repository xmlns="http://www.osgi.org/xmlns/repository/v1.0.0">
  <resource>
    <capability namespace="osgi.identity">
      <attribute name="osgi.identity" value="café"/>
      <attribute name="version" type="Version" value="1.0"/>
    </capability>
    <requirement namespace="osgi.wiring.package">
      <directive name="filter" value="(&amp;(osgi.wiring.package=pay.api)(version&gt;=1))"/>
    </requirement>
  </resource>
</repository>
