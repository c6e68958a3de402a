<?xml version="1.0"?>
<feature id="shop.feature" label="The café" version="1.0.0.qualifier">
  <includes id="base.feature" version="0.0.0" optional="true"/>
  <requires><import plugin="log" version="1.2" match="compatible"/></requires>
  <plugin id="shop" version="1.0.0.qualifier"/>
  <plugin id="shop.gtk" version="0.0.0" os="linux" ws="gtk" fragment="true"/>
  <plugin id="shop.win32" version="0.0.0" os="win32" ws="win32" fragment="true"/>
</feature>
