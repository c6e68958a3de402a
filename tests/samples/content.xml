<?xml version="1.0"?>
<repository name="café" type="org.eclipse.equinox.internal.p2.metadata.repository.LocalMetadataRepository" version="1">
  <units size="1">
    <unit id="shop.feature.group" version="1.0.0" singleton="false">
      <properties><property name="org.eclipse.equinox.p2.description" value="The café"/></properties>
      <provides><provided namespace="org.eclipse.equinox.p2.iu" name="shop.feature.group" version="1.0.0"/></provides>
      <requires>
        <required namespace="org.eclipse.equinox.p2.iu" name="shop" range="[1.0.0,2.0.0)"><filter>(osgi.os=linux)</filter></required>
        <required namespace="java.package" name="log" range="0.0.0" optional="true" greedy="false"/>
      </requires>
    </unit>
  </units>
</repository>
