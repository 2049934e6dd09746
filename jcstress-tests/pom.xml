<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.lockfree</groupId>
    <artifactId>lockfree-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jcstress-tests</artifactId>
  <name>jcstress-tests</name>
  <description>jcstress tests of the structures. Never published.</description>

  <dependencies>
    <dependency>
      <groupId>dev.lockfree</groupId>
      <artifactId>lockfree-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
    </dependency>
  </dependencies>
</project>
