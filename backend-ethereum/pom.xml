<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.sluice</groupId>
    <artifactId>sluice-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>backend-ethereum</artifactId>
  <description>The Solidity adjudicator and its client.</description>

  <properties>
    <module.name>dev.sluice.ethereum</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sluice</groupId>
      <artifactId>sdk-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <!-- Transactions, key files and phrases. web3j's core would add the AWS SDK and a second Netty. -->
      <groupId>org.web3j</groupId>
      <artifactId>crypto</artifactId>
      <version>4.13.0</version>
      <exclusions>
        <!-- Only blob transactions need these. -->
        <exclusion>
          <groupId>io.consensys.protocols</groupId>
          <artifactId>jc-kzg-4844</artifactId>
        </exclusion>
        <exclusion>
          <groupId>io.tmio</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>fr.acinq.secp256k1</groupId>
      <artifactId>secp256k1-kmp-jni-jvm</artifactId>
      <version>0.17.3</version>
    </dependency>
    <dependency>
      <groupId>fr.acinq.secp256k1</groupId>
      <artifactId>secp256k1-kmp-jvm</artifactId>
      <version>0.17.3</version>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-jdk18on</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
