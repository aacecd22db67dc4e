<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.sluice</groupId>
    <artifactId>sluice-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>simulator</artifactId>
  <description>The real core on a seeded network, disk, clock and chain.</description>

  <properties>
    <module.name>dev.sluice.simulator</module.name>
    <module.unpublished>true</module.unpublished>
    <module.compiles.against>dev.sluice:sdk-api,dev.sluice:sdk-core</module.compiles.against>
    <!-- These tests run long enough to repay the optimising compiler. -->
    <argLine>-XX:+UseParallelGC -Xmx1g -Djdk.attach.allowAttachSelf=true -XX:+EnableDynamicAgentLoading</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sluice</groupId>
      <artifactId>sdk-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-agent</artifactId>
      <version>1.18.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
