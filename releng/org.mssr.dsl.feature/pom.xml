<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mssr</groupId>
    <artifactId>org.mssr.eclipse.parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.mssr.dsl.feature</artifactId>
  <packaging>eclipse-feature</packaging>

  <!-- Maven's also-make option reads only the POM. -->
  <dependencies>
    <dependency>
      <groupId>org.mssr</groupId>
      <artifactId>org.mssr.dsl.ui</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
