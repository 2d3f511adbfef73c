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

  <!-- The Eclipse modules have a target of their own, so that the command line builds without fetching a workbench. -->
  <build>
    <plugins>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>target-platform-configuration</artifactId>
        <configuration>
          <target>
            <file>${maven.multiModuleProjectDirectory}/releng/eclipse.target</file>
          </target>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
