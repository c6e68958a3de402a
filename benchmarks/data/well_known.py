"""Well-known artifacts of Debian's Maven repository, each with the Debian package that brings it."""

from pathlib import Path

REPOSITORY = Path("/usr/share/maven-repo")
_TABLE = """
ant org.apache.ant:ant
antlr4 org.antlr:antlr4
checkstyle com.puppycrawl.tools:checkstyle
groovy org.codehaus.groovy:groovy
junit4 junit:junit@4.x
junit5 org.junit.jupiter:junit-jupiter-engine
kotlin org.jetbrains.kotlin:kotlin-reflect
kotlin org.jetbrains.kotlin:kotlin-stdlib
libapache-poi-java org.apache.poi:poi-ooxml
libasm-java org.ow2.asm:asm-commons
libassertj-core-java org.assertj:assertj-core
libbatik-java org.apache.xmlgraphics:batik-transcoder
libbcpkix-java org.bouncycastle:bcpkix
libbyte-buddy-java net.bytebuddy:byte-buddy
libcaffeine-java com.github.ben-manes.caffeine:caffeine
libclojure-java org.clojure:clojure@1.x
libcommons-beanutils-java commons-beanutils:commons-beanutils
libcommons-compress-java org.apache.commons:commons-compress
libcommons-configuration2-java org.apache.commons:commons-configuration2
libcommons-dbcp2-java org.apache.commons:commons-dbcp2
libcommons-lang3-java org.apache.commons:commons-lang3
libcommons-math3-java org.apache.commons:commons-math3
libcommons-text-java org.apache.commons:commons-text
libcommons-vfs-java org.apache.commons:commons-vfs2
libdom4j-java org.dom4j:dom4j
libfop-java org.apache.xmlgraphics:fop
libfreemarker-java org.freemarker:freemarker
libgoogle-gson-java com.google.code.gson:gson
libguava-java com.google.guava:guava
libguice-java com.google.inject:guice
libh2-java com.h2database:h2
libhibernate3-java org.hibernate:hibernate-core
libhikaricp-java com.zaxxer:HikariCP
libhsqldb-java org.hsqldb:hsqldb
libhttpclient-java org.apache.httpcomponents:httpclient
libitext5-java com.itextpdf:itextpdf@5.x
libjackson2-databind-java com.fasterxml.jackson.core:jackson-databind@2.x
libjackson2-dataformat-yaml com.fasterxml.jackson.dataformat:jackson-dataformat-yaml@2.x
libjetty9-java org.eclipse.jetty:jetty-server@9.x
libjfreechart-java org.jfree:jfreechart
libjgit-java org.eclipse.jgit:org.eclipse.jgit
libjoda-time-java joda-time:joda-time
libjsoup-java org.jsoup:jsoup
liblog4j2-java org.apache.logging.log4j:log4j-core
liblogback-java ch.qos.logback:logback-classic
liblucene8-java org.apache.lucene:lucene-core@8.x
libmaven3-core-java org.apache.maven:maven-core@3.x
libmockito-java org.mockito:mockito-core
libnetty-java io.netty:netty-handler
libokhttp-java com.squareup.okhttp3:okhttp
libpdfbox2-java org.apache.pdfbox:pdfbox@2.x
libpicocli-java info.picocli:picocli
libpostgresql-jdbc-java org.postgresql:postgresql
libprotobuf-java com.google.protobuf:protobuf-java
libquartz-java org.quartz-scheduler:quartz
librhino-java org.mozilla:rhino
libsaxonhe-java net.sf.saxon:Saxon-HE
libspring-context-java org.springframework:spring-context
libspring-jdbc-java org.springframework:spring-jdbc
libspring-web-java org.springframework:spring-web
libxalan2-java xalan:xalan
libxerces2-java xerces:xercesImpl
libxstream-java com.thoughtworks.xstream:xstream
libyaml-snake-java org.yaml:snakeyaml@1.x
scala org.scala-lang:scala-compiler@2.11.x
testng org.testng:testng
velocity org.apache.velocity:velocity
"""
_ROWS = [line.split() for line in _TABLE.strip().splitlines()]
PACKAGES = sorted({package for package, _ in _ROWS})
# Debian gives every artifact a version that never changes, and by default it is called "debian".
SPECS = [spec if "@" in spec else f"{spec}@debian" for _, spec in _ROWS]

if __name__ == "__main__":
    print(*PACKAGES)
