<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mssr</groupId>
    <artifactId>org.mssr.eclipse.parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../releng</relativePath>
  </parent>
  <artifactId>org.mssr.dsl.ui</artifactId>
  <packaging>eclipse-plugin</packaging>

  <properties>
    <releng.uri>${project.baseUri}../releng</releng.uri>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mssr</groupId>
      <artifactId>org.mssr.dsl.ide</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- The wizard puts this jar into new projects. -->
    <dependency>
      <groupId>org.mssr</groupId>
      <artifactId>org.mssr.runtime</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals><goal>copy</goal></goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.mssr</groupId>
                  <artifactId>org.mssr.runtime</artifactId>
                  <version>${project.version}</version>
                  <destFileName>mssr-runtime.jar</destFileName>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.outputDirectory}/template/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
