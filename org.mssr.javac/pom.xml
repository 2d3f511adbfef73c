<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mssr</groupId>
    <artifactId>org.mssr.parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.mssr.javac</artifactId>
  <description>Checks, while javac compiles it, the Java that uses MSSR's endpoints.</description>

  <build>
    <finalName>mssr-javac</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- Otherwise javac looks for plugins in this module's own output, and finds the service without its class. -->
          <compilerArgs combine.children="append">
            <arg>-processorpath</arg>
            <arg>${project.build.sourceDirectory}</arg>
          </compilerArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
