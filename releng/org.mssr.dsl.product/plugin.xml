<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.ui.helpSupport">
    <config class="org.mssr.dsl.product.internal.Manual"/>
  </extension>
</plugin>
