<overrideuniverse>
  <components>
    <emptyuniverse/>
    <simpleuniverse><name>café</name><location>http://example.invalid/a</location></simpleuniverse>
  </components>
</overrideuniverse>
