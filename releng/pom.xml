<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mssr</groupId>
    <artifactId>org.mssr.parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.mssr.eclipse.parent</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>org.mssr.dsl.product</module>
  </modules>

  <properties>
    <!-- This folder, as a module sees it. -->
    <releng.uri>${project.baseUri}..</releng.uri>
  </properties>

  <!-- The Eclipse modules have a target of their own, so that the command line builds without fetching a workbench. -->
  <build>
    <plugins>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>target-platform-configuration</artifactId>
        <configuration>
          <!-- As URIs, because Tycho reads only the first of several files. -->
          <target combine.self="override">
            <uri>${releng.uri}/xtext.target</uri>
            <uri>${releng.uri}/eclipse.target</uri>
          </target>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
