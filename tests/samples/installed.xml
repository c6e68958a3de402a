<installedlist>
<installedpackage>
<package>
  <name>kiwi</name>
  <version>1.2</version>
  <depends><name version="[1,2)">fig</name> <name>t:lib</name></depends>
  <conflicts><name>pear</name></conflicts>
  <description>Peels a café.</description>
</package>
<files><filename><pathcomp>lib</pathcomp><pathcomp>é.txt</pathcomp></filename></files>
</installedpackage>
</installedlist>
