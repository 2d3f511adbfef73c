<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.example</groupId>
    <artifactId>two-modules</artifactId>
    <version>1</version>
  </parent>
  <artifactId>app</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.example</groupId>
      <artifactId>api</artifactId>
      <version>1</version>
    </dependency>
    <!-- It must not start a second time within check-java. -->
    <dependency>
      <groupId>org.mssr</groupId>
      <artifactId>org.mssr.javac</artifactId>
      <version>@project.version@</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <properties>
    <sources>main</sources>
  </properties>

  <build>
    <sourceDirectory>src/${sources}/java</sourceDirectory>
  </build>
</project>
