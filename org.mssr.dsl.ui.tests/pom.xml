<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mssr</groupId>
    <artifactId>org.mssr.eclipse.parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../releng</relativePath>
  </parent>
  <artifactId>org.mssr.dsl.ui.tests</artifactId>
  <packaging>eclipse-test-plugin</packaging>

  <properties>
    <releng.uri>${project.baseUri}../releng</releng.uri>
    <maven.install.skip>true</maven.install.skip>
    <workbench.absent>true</workbench.absent>
    <workbench.notice>Skipping the workbench tests: they need Linux with a display. Use xvfb-run.</workbench.notice>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mssr</groupId>
      <artifactId>org.mssr.dsl.product</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.mssr</groupId>
      <artifactId>org.mssr.dsl.ui</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>display</id>
      <activation>
        <os><name>Linux</name><arch>amd64</arch></os>
        <property><name>env.DISPLAY</name></property>
      </activation>
      <properties>
        <workbench.absent>false</workbench.absent>
        <workbench.notice>Running the workbench tests on ${env.DISPLAY}.</workbench.notice>
      </properties>
    </profile>
  </profiles>

  <build>
    <plugins>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>target-platform-configuration</artifactId>
        <configuration>
          <dependency-resolution>
            <extraRequirements>
              <requirement>
                <type>eclipse-plugin</type>
                <id>org.eclipse.swt.gtk.linux.x86_64</id>
                <versionRange>0.0.0</versionRange>
              </requirement>
              <requirement>
                <type>eclipse-plugin</type>
                <id>org.eclipse.ui.navigator.resources</id>
                <versionRange>0.0.0</versionRange>
              </requirement>
            </extraRequirements>
          </dependency-resolution>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target><echo message="${workbench.notice}"/></target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>tycho-surefire-plugin</artifactId>
        <version>${tycho.version}</version>
        <configuration>
          <skip>${workbench.absent}</skip>
          <useUIHarness>true</useUIHarness>
          <useUIThread>true</useUIThread>
          <forkedProcessTimeoutInSeconds>600</forkedProcessTimeoutInSeconds>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
