<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.sluice</groupId>
    <artifactId>sluice-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>backend-fabric</artifactId>
  <description>The client of the Fabric chaincode.</description>

  <properties>
    <module.name>dev.sluice.fabric</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sluice</groupId>
      <artifactId>sdk-api</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
