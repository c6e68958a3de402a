#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "adl/cspec/extension.hpp"
#include "adl/cspec/reader.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cspec {
namespace {

using Catch::Contains;
using Lines = std::vector<std::string>;

Description read(const std::string& body, const std::string& extension = "") {
  const Document cspec{"a.cspec", "<cspec name='a' version='2.0'>\n" + body + "</cspec>"};
  if (extension.empty()) return describe(cspec);
  return describe(cspec, Document{"in/a.cspex", "<cspecExtension>\n" + extension + "</cspecExtension>"});
}

Lines needsOf(const Description& package) {
  Lines lines;
  for (const Requirement& requirement : package.relations.requirements) {
    const Atom& atom = requirement.alternatives.at(0);
    lines.push_back((requirement.optional ? "?" : "") + atom.name + atom.range + atom.filter);
  }
  return lines;
}

/// Each with its version and its own properties; `!` marks a mandatory one.
Lines exportsOf(const Description& package) {
  Lines lines;
  for (const Capability& capability : package.relations.capabilities) {
    if (capability.space != javaPackageSpace) continue;
    std::string& line = lines.emplace_back(capability.name + " " + capability.version);
    for (const Attribute& attribute : capability.attributes) {
      if (attribute.name.starts_with("bundle-") || attribute.name == "component-type") continue;
      line += " " + attribute.name + (contains(capability.mandatory, attribute.name) ? "!" : "=") + attribute.values[0];
    }
  }
  return lines;
}

std::string dependencies(const std::string& body) { return "<dependencies>" + body + "</dependencies>"; }

TEST_CASE("a cspec's dependencies name a component, a type and a range") {
  CHECK(needsOf(read(dependencies(R"x(
    <dependency name="any"/> <dependency name="newer" versionDesignator="1.2"/>
    <dependency name="span" versionDesignator="[1,2)" componentType="jar"/>
    <dependency name="old" category="feature"/> <dependency component="plug" category="plugin"/>
    <dependency name="may" filter="(&amp;(target.os=*)(!(eclipse.p2.optional=false)))"/>
    <dependency name="made"/>)x") +
                     "<generators><generator generates='made' attribute='x'/></generators>")) ==
        Lines{"any", "newer>=1.2", "span[1,2)(type=jar)", "old(type=eclipse.feature)",
              "plug(|(type=osgi.bundle)(type=osgi.fragment))", "?may"});
}

TEST_CASE("a cspec's imports are anonymous or appointed") {
  CHECK(needsOf(read(dependencies(R"x(
    <dependency componentType="osgi.bundle" versionType="osgi">
      <import attribute="p.a" versionDesignator="1.4"/> <import attribute="p.b" resolution="optional"/>
    </dependency>
    <dependency component="lib" versionDesignator="3"> <import attribute="p.c" versionDesignator="[1,2)"/> </dependency>
    <dependency componentType="jar" filter="(&amp;(target.os=*)(kind=api))">
      <property key="tier" value="1"/> <import attribute="p.d" colour="red"/>
    </dependency>)x"))) == Lines{"p.a>=1.4", "?p.b", "lib>=3",
                                 "p.c[1,2)(&(bundle-symbolic-name=lib)(bundle-version>=3))",
                                 "p.d(&(tier=1)(colour=red)(kind=api)(component-type=jar))"});
}

TEST_CASE("a cspec's public attributes and what they define are exports") {
  CHECK(
      exportsOf(read(R"(<artifacts><public name="src"/><private name="tmp"><define name="p.tmp"/></private></artifacts>
    <groups><public name="all"><attribute name="src"/></public></groups>
    <actions><private name="make"><properties><property key="k" value="v"/></properties>
      <products><public name="jar"><define name="p.made"/></public><private name="log"/></products></private></actions>
    <public><artifact name="p" path="p.jar"><define name="p.a"/><define name="p.b"/></artifact></public>)")) ==
      Lines{"src 2.0", "all 2.0", "jar 2.0", "p.made 2.0", "p 2.0", "p.a 2.0", "p.b 2.0"});
}

TEST_CASE("a cspec's defines inherit properties and the version, and may be imported too") {
  const Description package = read(R"(<public><artifact name="p"><property key="by" value="us"/>
    <definitions><property key="kind" value="api" mandatory="true"/>
      <define name="p.a" version="1.1" import="true"><property key="fast" value="yes"/></define>
      <define name="p.b"><property key="version" value="1.2"/><property key="kind" value="spi"/></define>
      <define name="p.c" import="true"/>
    </definitions></artifact></public>)");
  CHECK(exportsOf(package) ==
        Lines{"p 2.0 by=us", "p.a 1.1 by=us fast=yes kind!api", "p.b 1.2 by=us kind=spi", "p.c 2.0 by=us kind!api"});
  CHECK(needsOf(package) == Lines{"p.a>=1.1(kind=api)", "p.c>=2.0(kind=api)"});
}

TEST_CASE("a cspec follows the properties that it is configured with") {
  Description package = read(dependencies("<dependency name='w' filter='(ui=gtk)'/>") +
                             "<artifacts><public name='tty' filter='(!(ui=*))'/></artifacts>");
  CHECK(needsOf(package).empty());
  CHECK(exportsOf(package) == Lines{"tty 2.0"});
  CHECK_FALSE(configure(package, {{"other", "1"}}));
  CHECK(configure(package, {{"ui", "gtk"}, {"other", "1"}}));
  CHECK(needsOf(package) == Lines{"w"});
  CHECK(exportsOf(package).empty());
  CHECK(propertiesOf(package) == Properties{{"ui", "gtk"}});
}

TEST_CASE("a cspex adds, alters, removes and renames") {
  const std::string base = dependencies("<dependency name='x' componentType='jar'/><dependency name='y'/>") + R"(
    <artifacts><public name="one"><property key="k" value="v"/></public><public name="two"/><private name="three"/></artifacts>
    <actions><public name="make"><products><public name="out"/><public name="log"/></products></public></actions>)";
  const Description package = read(base, dependencies("<dependency name='z'/>") + R"(
    <alterDependencies><remove name="y"/><dependency name="x" versionDesignator="5"/></alterDependencies>
    <groups><public name="two" version="9"/></groups>
    <alterArtifacts><remove name="two"/><public name="three"><define name="p"/></public>
      <public name="one"><removeProperty key="k"/></public><rename oldName="one" newName="first"/></alterArtifacts>
    <alterActions><private name="make"><alterProducts><removeAttribute name="log"/></alterProducts></private></alterActions>)");
  CHECK(needsOf(package) == Lines{"x>=5(type=jar)", "z"});
  CHECK(package.relations.requirements.back().file == "a.cspex");
  CHECK(exportsOf(package) == Lines{"first 2.0", "three 2.0", "p 2.0", "out 2.0", "two 9"});
  CHECK(exportsOf(read(base, "<alterActions><remove name='make'/></alterActions>")) == Lines{"one 2.0 k=v", "two 2.0"});
  CHECK_THROWS_WITH(read(base, "<alterGroups><remove name='four'/></alterGroups>"),
                    "in/a.cspex:2: the cspec has no attribute \"four\"");
  CHECK_THROWS_WITH(read(base, "<alterDependencies><remove name='z'/></alterDependencies>"), Contains("no dependency"));
}

TEST_CASE("a bad cspec names its file, line and cause") {
  const auto [body, cause] = GENERATE(table<std::string, std::string>({
      {dependencies("<dependency/>"), "no name and no <import>"},
      {dependencies("<dependancy name='x'/>"), "<dependancy> has no meaning in <dependencies>"},
      {dependencies("<dependency name='x' versionDesignater='1'/>"), "no attribute \"versionDesignater\""},
      {dependencies("<dependency name='x' versionDesignator='[1,2'/>"), "closing"},
      {dependencies("<dependency name='x' versionDesignator='1-rc'/>"), "versionType OSGi"},
      {dependencies("<dependency name='x' versionDesignator='2008' versionType='Timestamp'/>"), "Timestamp"},
      {dependencies("<dependency name='x' versionType='Roman'/>"), "\"Roman\""},
      {dependencies("<dependency name='x' filter='(a=b'/>"), "filter"},
      {dependencies("<dependency versionDesignator='1'><import attribute='p'/></dependency>"), "names no component"},
      {dependencies("<dependency><import/></dependency>"), "<import> has no attribute"},
      {"<artifacts><public/></artifacts>", "<public> has no name"},
      {"<artifacts><public name='p' import='maybe'/></artifacts>", "not true or false"},
      {"<artifacts><artifact name='p'/></artifacts>", "early draft"},
  }));
  CHECK_THROWS_WITH(read(body), Catch::StartsWith("a.cspec:2: ") && Contains(cause));
}

TEST_CASE("every real cspex is understood") {
  const std::filesystem::path folder = FARSOLVE_REFERENCE_DATA "/cspec";
  if (!std::filesystem::exists(folder)) {
    WARN("skipped: the reference data is absent");
    return;
  }
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".cspex") continue;
    const std::string file = entry.path();
    std::ostringstream bytes;
    bytes << std::ifstream(file).rdbuf();
    const XmlElement xml = parseXml(bytes.str(), file);
    const Node root(xml, file, file);
    // Most extend a cspec that Buckminster generates, so this one has just what they remove.
    Component component;
    for (const Node& section : root.children()) {
      for (const Node& node : section.children()) {
        if (node.is("remove")) component.members.push_back({{node.text({"name"})}});
      }
    }
    extend(component, root);
    CHECK_FALSE(component.members.empty());
    for (const Member& member : component.members) CHECK(member.self.origin.file == file);
    ++count;
  }
  CHECK(count == 8);
}

}  // namespace
}  // namespace farsolve::cspec
