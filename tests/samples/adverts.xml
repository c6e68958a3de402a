<availableList>
<availablePackage>
<package>
  <name>kiwi</name>
  <version>1.2</version>
  <depends><name version="[1,2)">fig</name> <name>t:lib</name></depends>
  <conflicts><name>pear</name></conflicts>
  <description>Peels a café.</description>
</package>
<link>http://example.invalid/kiwi-1.2.sbp</link>
</availablePackage>
</availableList>
