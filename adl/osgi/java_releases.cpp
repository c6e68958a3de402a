#include "adl/osgi/platform.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::osgi {
namespace {

// What the modules of OpenJDK 17 export to everybody, without the incubating ones.
constexpr std::string_view java17Packages =
    "com.sun.jarsigner com.sun.java.accessibility.util com.sun.jdi com.sun.jdi.connect com.sun.jdi.connect.spi "
    "com.sun.jdi.event com.sun.jdi.request com.sun.management com.sun.net.httpserver com.sun.net.httpserver.spi "
    "com.sun.nio.file com.sun.nio.sctp com.sun.security.auth com.sun.security.auth.callback "
    "com.sun.security.auth.login com.sun.security.auth.module com.sun.security.jgss com.sun.source.doctree "
    "com.sun.source.tree com.sun.source.util com.sun.tools.attach com.sun.tools.attach.spi com.sun.tools.javac "
    "com.sun.tools.jconsole java.applet java.awt java.awt.color java.awt.datatransfer java.awt.desktop java.awt.dnd "
    "java.awt.event java.awt.font java.awt.geom java.awt.im java.awt.im.spi java.awt.image java.awt.image.renderable "
    "java.awt.print java.beans java.beans.beancontext java.io java.lang java.lang.annotation java.lang.constant "
    "java.lang.instrument java.lang.invoke java.lang.management java.lang.module java.lang.ref java.lang.reflect "
    "java.lang.runtime java.math java.net java.net.http java.net.spi java.nio java.nio.channels java.nio.channels.spi "
    "java.nio.charset java.nio.charset.spi java.nio.file java.nio.file.attribute java.nio.file.spi java.rmi "
    "java.rmi.dgc java.rmi.registry java.rmi.server java.security java.security.cert java.security.interfaces "
    "java.security.spec java.sql java.text java.text.spi java.time java.time.chrono java.time.format "
    "java.time.temporal java.time.zone java.util java.util.concurrent java.util.concurrent.atomic "
    "java.util.concurrent.locks java.util.function java.util.jar java.util.logging java.util.prefs java.util.random "
    "java.util.regex java.util.spi java.util.stream java.util.zip javax.accessibility javax.annotation.processing "
    "javax.crypto javax.crypto.interfaces javax.crypto.spec javax.imageio javax.imageio.event javax.imageio.metadata "
    "javax.imageio.plugins.bmp javax.imageio.plugins.jpeg javax.imageio.plugins.tiff javax.imageio.spi "
    "javax.imageio.stream javax.lang.model javax.lang.model.element javax.lang.model.type javax.lang.model.util "
    "javax.management javax.management.loading javax.management.modelmbean javax.management.monitor "
    "javax.management.openmbean javax.management.relation javax.management.remote javax.management.remote.rmi "
    "javax.management.timer javax.naming javax.naming.directory javax.naming.event javax.naming.ldap "
    "javax.naming.ldap.spi javax.naming.spi javax.net javax.net.ssl javax.print javax.print.attribute "
    "javax.print.attribute.standard javax.print.event javax.rmi.ssl javax.script javax.security.auth "
    "javax.security.auth.callback javax.security.auth.kerberos javax.security.auth.login javax.security.auth.spi "
    "javax.security.auth.x500 javax.security.cert javax.security.sasl javax.smartcardio javax.sound.midi "
    "javax.sound.midi.spi javax.sound.sampled javax.sound.sampled.spi javax.sql javax.sql.rowset "
    "javax.sql.rowset.serial javax.sql.rowset.spi javax.swing javax.swing.border javax.swing.colorchooser "
    "javax.swing.event javax.swing.filechooser javax.swing.plaf javax.swing.plaf.basic javax.swing.plaf.metal "
    "javax.swing.plaf.multi javax.swing.plaf.nimbus javax.swing.plaf.synth javax.swing.table javax.swing.text "
    "javax.swing.text.html javax.swing.text.html.parser javax.swing.text.rtf javax.swing.tree javax.swing.undo "
    "javax.tools javax.transaction.xa javax.xml javax.xml.catalog javax.xml.crypto javax.xml.crypto.dom "
    "javax.xml.crypto.dsig javax.xml.crypto.dsig.dom javax.xml.crypto.dsig.keyinfo javax.xml.crypto.dsig.spec "
    "javax.xml.datatype javax.xml.namespace javax.xml.parsers javax.xml.stream javax.xml.stream.events "
    "javax.xml.stream.util javax.xml.transform javax.xml.transform.dom javax.xml.transform.sax "
    "javax.xml.transform.stax javax.xml.transform.stream javax.xml.validation javax.xml.xpath jdk.dynalink "
    "jdk.dynalink.beans jdk.dynalink.linker jdk.dynalink.linker.support jdk.dynalink.support jdk.javadoc.doclet "
    "jdk.jfr jdk.jfr.consumer jdk.jshell jdk.jshell.execution jdk.jshell.spi jdk.jshell.tool jdk.management.jfr "
    "jdk.net jdk.nio jdk.nio.mapmode jdk.security.jarsigner jdk.swing.interop netscape.javascript org.ietf.jgss "
    "org.w3c.dom org.w3c.dom.bootstrap org.w3c.dom.css org.w3c.dom.events org.w3c.dom.html org.w3c.dom.ls "
    "org.w3c.dom.ranges org.w3c.dom.stylesheets org.w3c.dom.traversal org.w3c.dom.views org.w3c.dom.xpath org.xml.sax "
    "org.xml.sax.ext org.xml.sax.helpers sun.misc sun.reflect";

// The modules of Java EE and CORBA, which Java 11 dropped.
constexpr std::string_view droppedPackages =
    "javax.activation javax.activity javax.annotation javax.jws javax.jws.soap javax.rmi javax.rmi.CORBA "
    "javax.transaction javax.xml.bind javax.xml.bind.annotation javax.xml.bind.annotation.adapters "
    "javax.xml.bind.attachment javax.xml.bind.helpers javax.xml.bind.util javax.xml.soap javax.xml.ws "
    "javax.xml.ws.handler javax.xml.ws.handler.soap javax.xml.ws.http javax.xml.ws.soap javax.xml.ws.spi "
    "javax.xml.ws.spi.http javax.xml.ws.wsaddressing org.omg.CORBA org.omg.CORBA.DynAnyPackage "
    "org.omg.CORBA.ORBPackage org.omg.CORBA.TypeCodePackage org.omg.CORBA.portable org.omg.CORBA_2_3 "
    "org.omg.CORBA_2_3.portable org.omg.CosNaming org.omg.CosNaming.NamingContextExtPackage "
    "org.omg.CosNaming.NamingContextPackage org.omg.Dynamic org.omg.DynamicAny org.omg.DynamicAny.DynAnyFactoryPackage "
    "org.omg.DynamicAny.DynAnyPackage org.omg.IOP org.omg.IOP.CodecFactoryPackage org.omg.IOP.CodecPackage "
    "org.omg.Messaging org.omg.PortableInterceptor org.omg.PortableInterceptor.ORBInitInfoPackage "
    "org.omg.PortableServer org.omg.PortableServer.CurrentPackage org.omg.PortableServer.POAManagerPackage "
    "org.omg.PortableServer.POAPackage org.omg.PortableServer.ServantLocatorPackage org.omg.PortableServer.portable "
    "org.omg.SendingContext org.omg.stub.java.rmi org.omg.stub.javax.management.remote.rmi";

/// The first release whose system bundle exports a package of Java 17. Before 9 that is the standard API alone.
int firstReleaseOf(std::string_view package) {
  if (package == "java.net.http") return 11;
  if (package == "javax.naming.ldap.spi" || package == "java.lang.constant") return 12;
  if (package == "java.lang.runtime" || package == "java.util.random") return 17;
  const bool isStandard = package.starts_with("java") || package.starts_with("org.");
  return !isStandard || package == "javax.imageio.plugins.tiff" || package == "javax.xml.catalog" ? 9 : 0;
}

}  // namespace

JavaRuntime standardRuntime(int release) {
  constexpr int firstWithoutEnterprise = 11;
  JavaRuntime runtime = builtInRuntime();
  runtime.release = release;
  std::erase_if(runtime.packages, [&](const std::string& package) { return firstReleaseOf(package) > release; });
  for (const std::string_view package : split(droppedPackages, ' ')) {
    if (release < firstWithoutEnterprise) runtime.packages.emplace_back(package);
  }
  return runtime;
}

JavaRuntime builtInRuntime() {
  const std::vector<std::string_view> packages = split(java17Packages, ' ');
  return {17, {packages.begin(), packages.end()}};
}

}  // namespace farsolve::osgi
