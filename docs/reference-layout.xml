<doxygenlayout version="1.0">
  <!-- Doxygen's own layout, cut down, and with a header's description and example at the top. -->
  <navindex>
    <tab type="mainpage" title="Overview"/>
    <tab type="filelist" title="Headers" intro="The overview lists these by subject."/>
    <tab type="classlist" title="Structs" intro="These are the structs whose fields are public."/>
    <tab type="globals" title="Index" intro="Each name, with its header."/>
  </navindex>
  <file>
    <detaileddescription title="Description"/>
    <memberdecl>
      <classes title="Structs"/>
      <defines/>
      <typedefs/>
      <enums/>
      <functions/>
      <membergroups/>
    </memberdecl>
    <memberdef>
      <defines/>
      <typedefs/>
      <enums/>
      <functions/>
    </memberdef>
  </file>
</doxygenlayout>
