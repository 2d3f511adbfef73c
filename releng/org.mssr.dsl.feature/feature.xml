<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.mssr.dsl.feature" label="MSSR" version="0.1.0.qualifier" provider-name="MSSR">
  <description>An editor, a builder and diagrams for protocols in which senders race for a receiver.</description>
  <plugin id="org.mssr.dsl" version="0.0.0"/>
  <plugin id="org.mssr.dsl.ide" version="0.0.0"/>
  <plugin id="org.mssr.dsl.ui" version="0.0.0"/>
</feature>
