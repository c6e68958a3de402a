<package>
  <name>kiwi</name>
  <version>1.2</version>
  <depends><name version="[1,2)">fig</name> <name>t:lib</name></depends>
  <conflicts><name>pear</name></conflicts>
  <description>Peels a café.</description>
  <files>
    <file path="lib/é.txt" href="http://example.invalid/a" sha256="abababababababababababababababababababababababababababababababab"/>
  </files>
</package>
