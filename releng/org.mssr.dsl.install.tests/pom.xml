<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mssr</groupId>
    <artifactId>org.mssr.eclipse.parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.mssr.dsl.install.tests</artifactId>
  <packaging>eclipse-repository</packaging>
  <description>Builds a workbench without MSSR or Xtext, and installs MSSR into it from the update site alone.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <workbench>${project.build.directory}/products/org.mssr.bare/linux/gtk/x86_64</workbench>
    <bundles>${workbench}/configuration/org.eclipse.equinox.simpleconfigurator/bundles.info</bundles>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mssr</groupId>
      <artifactId>org.mssr.dsl.repository</artifactId>
      <version>${project.version}</version>
      <type>eclipse-repository</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>start-afresh</id>
            <phase>initialize</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target><delete dir="${project.build.directory}/products"/></target>
            </configuration>
          </execution>
          <execution>
            <id>lacks-it</id>
            <phase>pre-integration-test</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <loadfile property="installed" srcFile="${bundles}"/>
                <fail message="The bare workbench has MSSR or Xtext already.">
                  <condition><matches string="${installed}" pattern="org\.mssr\.dsl|org\.eclipse\.xtext"/></condition>
                </fail>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>has-it</id>
            <phase>verify</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <fail message="The director did not install MSSR.">
                  <condition><not><resourcecontains resource="${bundles}" substring="org.mssr.dsl.ui,"/></not></condition>
                </fail>
                <loadfile property="afterwards" srcFile="${bundles}"/>
                <fail message="MSSR has brought the Java tools or the product's help along.">
                  <condition><matches string="${afterwards}" pattern="org\.eclipse\.jdt|org\.mssr\.dsl\.product"/></condition>
                </fail>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>tycho-p2-repository-plugin</artifactId>
        <version>${tycho.version}</version>
        <configuration>
          <includeAllDependencies>true</includeAllDependencies>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>tycho-p2-director-plugin</artifactId>
        <version>${tycho.version}</version>
        <executions>
          <execution>
            <goals><goal>materialize-products</goal></goals>
          </execution>
          <execution>
            <id>install-mssr</id>
            <phase>integration-test</phase>
            <goals><goal>director</goal></goals>
            <configuration>
              <destination>${workbench}</destination>
              <profile>DefaultProfile</profile>
              <repositories>${project.baseUri}../org.mssr.dsl.repository/target/repository</repositories>
              <installIUs>org.mssr.dsl.feature.feature.group</installIUs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
