<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.core.contenttype.contentTypes">
    <content-type id="org.mssr.dsl.ui.content" name="MSSR" base-type="org.eclipse.core.runtime.text" file-extensions="mssr"
        default-charset="UTF-8" describer="org.mssr.dsl.ui.internal.workspace.EncodingDescriber"/>
  </extension>

  <!-- The editor -->
  <extension point="org.eclipse.ui.editors">
    <editorContentTypeBinding contentTypeId="org.mssr.dsl.ui.content" editorId="org.eclipse.ui.genericeditor.GenericEditor"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.icons">
    <icon contentType="org.mssr.dsl.ui.content" icon="icons/mssr.png"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.presentationReconcilers">
    <presentationReconciler contentType="org.mssr.dsl.ui.content" class="org.mssr.dsl.ui.internal.editor.Highlighter"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.reconcilers">
    <reconciler contentType="org.mssr.dsl.ui.content" class="org.mssr.dsl.ui.internal.editor.Connection"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.foldingReconcilers">
    <foldingReconcilingStrategy contentType="org.mssr.dsl.ui.content" class="org.mssr.dsl.ui.internal.editor.CodeFolding"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.contentAssistProcessors">
    <contentAssistProcessor contentType="org.mssr.dsl.ui.content" class="org.mssr.dsl.ui.internal.editor.ContentAssist"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.autoEditStrategies">
    <autoEditStrategy contentType="org.mssr.dsl.ui.content" class="org.mssr.dsl.ui.internal.typing.Typing"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.characterPairMatchers">
    <characterPairMatcher contentType="org.mssr.dsl.ui.content" class="org.mssr.dsl.ui.internal.typing.Brackets$Matcher"/>
  </extension>
  <extension point="org.eclipse.ui.genericeditor.hoverProviders">
    <hoverProvider id="org.mssr.dsl.ui.hover" contentType="org.mssr.dsl.ui.content" class="org.mssr.dsl.ui.internal.editor.TextHover"/>
  </extension>
  <extension point="org.eclipse.ui.workbench.texteditor.hyperlinkDetectors">
    <hyperlinkDetector id="org.mssr.dsl.ui.declarations" name="MSSR declarations"
        targetId="org.eclipse.ui.genericeditor.GenericEditor" activate="false" class="org.mssr.dsl.ui.internal.editor.DeclarationLinks"/>
  </extension>
  <extension point="org.eclipse.core.runtime.adapters">
    <factory adaptableType="org.eclipse.ui.texteditor.ITextEditor" class="org.mssr.dsl.ui.internal.views.OutlinePage$Factory">
      <adapter type="org.eclipse.ui.views.contentoutline.IContentOutlinePage"/>
    </factory>
  </extension>

  <!-- Commands -->
  <extension point="org.eclipse.core.expressions.definitions">
    <definition id="org.mssr.dsl.ui.isEditing">
      <with variable="activeContexts">
        <iterate operator="or" ifEmpty="false"><equals value="org.mssr.dsl.ui.editing"/></iterate>
      </with>
    </definition>
  </extension>
  <extension point="org.eclipse.ui.contexts">
    <context id="org.mssr.dsl.ui.editing" name="Editing MSSR" parentId="org.eclipse.ui.genericeditor.genericEditorContext"/>
  </extension>
  <extension point="org.eclipse.ui.commands">
    <category id="org.mssr.dsl.ui.commands" name="MSSR"/>
    <command id="org.mssr.dsl.ui.format" name="Format" categoryId="org.mssr.dsl.ui.commands"/>
    <command id="org.mssr.dsl.ui.rename" name="Rename..." categoryId="org.mssr.dsl.ui.commands"/>
    <command id="org.mssr.dsl.ui.toggleComment" name="Toggle Comment" categoryId="org.mssr.dsl.ui.commands"/>
    <command id="org.mssr.dsl.ui.quickOutline" name="Quick Outline" categoryId="org.mssr.dsl.ui.commands"/>
    <command id="org.mssr.dsl.ui.run" name="Run System" categoryId="org.mssr.dsl.ui.commands"/>
    <command id="org.mssr.dsl.ui.addNature" name="Add MSSR Nature" categoryId="org.mssr.dsl.ui.commands"
        defaultHandler="org.mssr.dsl.ui.internal.commands.AddNatureHandler"/>
  </extension>
  <extension point="org.eclipse.ui.handlers">
    <handler commandId="org.mssr.dsl.ui.format" class="org.mssr.dsl.ui.internal.commands.FormatHandler">
      <activeWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></activeWhen>
    </handler>
    <handler commandId="org.mssr.dsl.ui.rename" class="org.mssr.dsl.ui.internal.commands.RenameHandler">
      <activeWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></activeWhen>
    </handler>
    <handler commandId="org.mssr.dsl.ui.toggleComment" class="org.mssr.dsl.ui.internal.commands.ToggleCommentHandler">
      <activeWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></activeWhen>
    </handler>
    <handler commandId="org.mssr.dsl.ui.quickOutline" class="org.mssr.dsl.ui.internal.commands.QuickOutlineHandler">
      <activeWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></activeWhen>
    </handler>
    <handler commandId="org.mssr.dsl.ui.run" class="org.mssr.dsl.ui.internal.commands.RunHandler">
      <activeWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></activeWhen>
    </handler>
    <handler commandId="org.eclipse.ui.genericeditor.findReferences" class="org.mssr.dsl.ui.internal.commands.ReferencesHandler">
      <activeWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></activeWhen>
    </handler>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <key commandId="org.mssr.dsl.ui.toggleComment" sequence="M1+/" contextId="org.mssr.dsl.ui.editing"
        schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key commandId="org.mssr.dsl.ui.toggleComment" sequence="M1+7" contextId="org.mssr.dsl.ui.editing"
        schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key commandId="org.mssr.dsl.ui.quickOutline" sequence="M1+O" contextId="org.mssr.dsl.ui.editing"
        schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key commandId="org.mssr.dsl.ui.run" sequence="M2+M3+X M" contextId="org.mssr.dsl.ui.editing"
        schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key commandId="org.mssr.dsl.ui.format" sequence="M1+M2+F" contextId="org.mssr.dsl.ui.editing"
        schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key commandId="org.mssr.dsl.ui.rename" sequence="M2+M3+R" contextId="org.mssr.dsl.ui.editing"
        schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="popup:#TextEditorContext?after=additions">
      <command commandId="org.mssr.dsl.ui.format">
        <visibleWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></visibleWhen>
      </command>
      <command commandId="org.mssr.dsl.ui.rename">
        <visibleWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></visibleWhen>
      </command>
      <command commandId="org.mssr.dsl.ui.toggleComment">
        <visibleWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></visibleWhen>
      </command>
      <command commandId="org.mssr.dsl.ui.quickOutline">
        <visibleWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></visibleWhen>
      </command>
      <command commandId="org.mssr.dsl.ui.run">
        <visibleWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></visibleWhen>
      </command>
      <command commandId="org.eclipse.ui.views.showView" label="Show Diagram">
        <parameter name="org.eclipse.ui.views.showView.viewId" value="org.mssr.dsl.ui.diagram"/>
        <visibleWhen><reference definitionId="org.mssr.dsl.ui.isEditing"/></visibleWhen>
      </command>
    </menuContribution>
    <menuContribution locationURI="popup:org.eclipse.ui.projectConfigure?after=additions">
      <command commandId="org.mssr.dsl.ui.addNature">
        <visibleWhen>
          <iterate ifEmpty="false">
            <adapt type="org.eclipse.core.resources.IProject">
              <test property="org.eclipse.core.resources.open"/>
              <not><test property="org.eclipse.core.resources.projectNature" value="org.mssr.dsl.ui.nature"/></not>
            </adapt>
          </iterate>
        </visibleWhen>
      </command>
    </menuContribution>
  </extension>

  <!-- Projects. Workspaces store the ids of the nature, the builder and the marker, so they cannot change. -->
  <extension point="org.eclipse.core.resources.natures" id="nature" name="MSSR">
    <runtime><run class="org.mssr.dsl.ui.internal.project.Nature"/></runtime>
    <builder id="org.mssr.dsl.ui.builder"/>
  </extension>
  <extension point="org.eclipse.core.resources.builders" id="builder" name="MSSR Builder">
    <builder hasNature="true"><run class="org.mssr.dsl.ui.internal.project.Builder"/></builder>
  </extension>
  <extension point="org.eclipse.core.resources.markers" id="problem" name="MSSR Problem">
    <super type="org.eclipse.core.resources.problemmarker"/>
    <super type="org.eclipse.core.resources.textmarker"/>
    <persistent value="true"/>
  </extension>
  <extension point="org.eclipse.ui.ide.markerResolution">
    <markerResolutionGenerator markerType="org.mssr.dsl.ui.problem" class="org.mssr.dsl.ui.internal.workspace.RelatedPlaces"/>
  </extension>
  <extension point="org.eclipse.ui.newWizards">
    <category id="org.mssr.dsl.ui.wizards" name="MSSR"/>
    <wizard id="org.mssr.dsl.ui.newFile" name="MSSR File" category="org.mssr.dsl.ui.wizards"
        icon="icons/mssr.png" class="org.mssr.dsl.ui.internal.project.NewFileWizard">
      <description>Create an MSSR file with a small protocol</description>
    </wizard>
    <wizard id="org.mssr.dsl.ui.newProject" name="MSSR Project" category="org.mssr.dsl.ui.wizards" project="true"
        icon="icons/mssr.png" class="org.mssr.dsl.ui.internal.project.NewProjectWizard">
      <description>Create an MSSR project with an example</description>
    </wizard>
  </extension>
  <extension point="org.eclipse.ui.navigator.navigatorContent">
    <commonWizard type="new" wizardId="org.mssr.dsl.ui.newFile">
      <enablement>
        <adapt type="org.eclipse.core.resources.IResource">
          <test property="org.eclipse.core.resources.projectNature" value="org.mssr.dsl.ui.nature"/>
        </adapt>
      </enablement>
    </commonWizard>
  </extension>

  <!-- Running a system -->
  <extension point="org.eclipse.debug.core.launchConfigurationTypes">
    <launchConfigurationType id="org.mssr.dsl.ui.systemRun" name="MSSR System" modes="run"
        delegate="org.mssr.dsl.ui.internal.launch.SystemLauncher"/>
  </extension>
  <extension point="org.eclipse.debug.ui.launchConfigurationTypeImages">
    <launchConfigurationTypeImage id="org.mssr.dsl.ui.systemRunImage" configTypeID="org.mssr.dsl.ui.systemRun" icon="icons/mssr.png"/>
  </extension>
  <extension point="org.eclipse.debug.ui.launchConfigurationTabGroups">
    <launchConfigurationTabGroup id="org.mssr.dsl.ui.systemTabs" type="org.mssr.dsl.ui.systemRun"
        description="Run a system with real values" class="org.mssr.dsl.ui.internal.launch.SystemTabs"/>
  </extension>
  <extension point="org.eclipse.debug.ui.launchShortcuts">
    <shortcut id="org.mssr.dsl.ui.systemShortcut" label="MSSR System" modes="run" icon="icons/mssr.png"
        class="org.mssr.dsl.ui.internal.launch.SystemShortcut">
      <contextualLaunch>
        <enablement>
          <count value="1"/>
          <iterate>
            <adapt type="org.eclipse.core.resources.IResource">
              <test property="org.eclipse.core.resources.extension" value="mssr"/>
            </adapt>
          </iterate>
        </enablement>
      </contextualLaunch>
    </shortcut>
  </extension>
  <extension point="org.eclipse.debug.ui.consoleLineTrackers">
    <consoleLineTracker id="org.mssr.dsl.ui.traceLinks" processType="mssr" class="org.mssr.dsl.ui.internal.launch.TraceLinks"/>
  </extension>

  <!-- Preferences -->
  <extension point="org.eclipse.core.runtime.preferences">
    <initializer class="org.mssr.dsl.ui.internal.preferences.Colours"/>
  </extension>
  <extension point="org.eclipse.ui.preferencePages">
    <page id="org.mssr.dsl.ui.colours" name="MSSR" class="org.mssr.dsl.ui.internal.preferences.ColoursPage">
      <keywordReference id="org.mssr.dsl.ui.colourWords"/>
    </page>
    <page id="org.mssr.dsl.ui.limits" name="Limits" category="org.mssr.dsl.ui.colours" class="org.mssr.dsl.ui.internal.preferences.LimitsPage">
      <keywordReference id="org.mssr.dsl.ui.limitWords"/>
    </page>
  </extension>
  <extension point="org.eclipse.ui.keywords">
    <keyword id="org.mssr.dsl.ui.colourWords" label="colours colors syntax highlighting"/>
    <keyword id="org.mssr.dsl.ui.limitWords" label="MSSR states"/>
  </extension>

  <!-- Views -->
  <extension point="org.eclipse.ui.views">
    <category id="org.mssr.dsl.ui.views" name="MSSR"/>
    <view id="org.mssr.dsl.ui.diagram" name="MSSR Diagram" category="org.mssr.dsl.ui.views" icon="icons/mssr.png"
        class="org.mssr.dsl.ui.internal.views.DiagramView"/>
  </extension>
  <extension point="org.eclipse.search.searchResultViewPages">
    <viewPage id="org.mssr.dsl.ui.references" searchResultClass="org.mssr.dsl.ui.internal.views.References"
        class="org.mssr.dsl.ui.internal.views.ReferencesPage"/>
  </extension>
  <extension point="org.eclipse.ui.perspectives">
    <perspective id="org.mssr.dsl.ui.perspective" name="MSSR" icon="icons/mssr.png" class="org.mssr.dsl.ui.internal.views.Perspective"/>
  </extension>
  <extension point="org.eclipse.ui.perspectiveExtensions">
    <perspectiveExtension targetID="org.mssr.dsl.ui.perspective">
      <actionSet id="org.eclipse.debug.ui.launchActionSet"/>
      <actionSet id="org.eclipse.debug.ui.breakpointActionSet"/>
      <actionSet id="org.eclipse.ui.NavigateActionSet"/>
      <newWizardShortcut id="org.mssr.dsl.ui.newProject"/>
      <newWizardShortcut id="org.mssr.dsl.ui.newFile"/>
      <newWizardShortcut id="org.eclipse.jdt.ui.wizards.NewClassCreationWizard"/>
      <newWizardShortcut id="org.eclipse.ui.wizards.new.folder"/>
      <newWizardShortcut id="org.eclipse.ui.wizards.new.file"/>
      <viewShortcut id="org.eclipse.ui.console.ConsoleView"/>
      <viewShortcut id="org.mssr.dsl.ui.diagram"/>
      <viewShortcut id="org.eclipse.ui.views.ContentOutline"/>
      <viewShortcut id="org.eclipse.ui.views.ProblemView"/>
      <viewShortcut id="org.eclipse.ui.navigator.ProjectExplorer"/>
    </perspectiveExtension>
    <perspectiveExtension targetID="org.eclipse.ui.resourcePerspective">
      <newWizardShortcut id="org.mssr.dsl.ui.newProject"/>
      <newWizardShortcut id="org.mssr.dsl.ui.newFile"/>
      <perspectiveShortcut id="org.mssr.dsl.ui.perspective"/>
      <viewShortcut id="org.mssr.dsl.ui.diagram"/>
      <view id="org.mssr.dsl.ui.diagram" relative="org.eclipse.ui.editorss" relationship="right" ratio="0.55" visible="false"/>
    </perspectiveExtension>
  </extension>
  <extension point="org.eclipse.core.runtime.products" id="product">
    <product name="MSSR" application="org.eclipse.ui.ide.workbench">
      <property name="appName" value="MSSR"/>
      <property name="preferenceCustomization" value="product.ini"/>
      <property name="windowImages" value="icons/mssr.png,icons/mssr@2x.png"/>
    </product>
  </extension>
</plugin>
