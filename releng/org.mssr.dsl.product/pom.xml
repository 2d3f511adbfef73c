<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mssr</groupId>
    <artifactId>org.mssr.eclipse.parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.mssr.dsl.product</artifactId>
  <packaging>eclipse-plugin</packaging>
  <description>The product's help. It is not in the feature, since it would replace the help of another Eclipse.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <execution>
            <id>manual</id>
            <phase>process-resources</phase>
            <goals><goal>copy-resources</goal></goals>
            <configuration>
              <resources>
                <resource>
                  <directory>../../docs</directory>
                  <includes><include>*.md</include></includes>
                  <excludes><exclude>development.md</exclude></excludes>
                </resource>
              </resources>
              <outputDirectory>${project.build.outputDirectory}/manual</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
