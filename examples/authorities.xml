<?xml version="1.0" encoding="UTF-8"?>
<!-- A small authority file. Its people, works and library are made up. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000cz  a2200000n  4500</leader>
    <controlfield tag="001">a1</controlfield>
    <controlfield tag="003">XxEjem</controlfield>
    <controlfield tag="005">20260914102233.0</controlfield>
    <controlfield tag="008">980312n| azannaabn          |a aaa     d</controlfield>
    <datafield tag="035" ind1=" " ind2=" "><subfield code="a">(XxEjem)a1</subfield></datafield>
    <datafield tag="040" ind1=" " ind2=" "><subfield code="a">XxEjem</subfield><subfield code="b">spa</subfield><subfield code="e">rda</subfield><subfield code="c">XxEjem</subfield><subfield code="d">XxEjem</subfield></datafield>
    <datafield tag="046" ind1=" " ind2=" "><subfield code="f">1921-05-04</subfield><subfield code="g">1998-11-30</subfield><subfield code="2">edtf</subfield></datafield>
    <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Vilca Rondón, Teresa,</subfield><subfield code="d">1921-1998</subfield></datafield>
    <datafield tag="370" ind1=" " ind2=" "><subfield code="a">Arequipa (Perú)</subfield><subfield code="b">Lima (Perú)</subfield><subfield code="c">Perú</subfield></datafield>
    <datafield tag="372" ind1=" " ind2=" "><subfield code="a">Poesía</subfield><subfield code="a">Literatura quechua</subfield></datafield>
    <datafield tag="373" ind1=" " ind2=" "><subfield code="a">Círculo Literario del Misti</subfield><subfield code="s">1948</subfield><subfield code="t">1971</subfield></datafield>
    <datafield tag="374" ind1=" " ind2=" "><subfield code="a">Poetas</subfield><subfield code="a">Traductores</subfield></datafield>
    <datafield tag="375" ind1=" " ind2=" "><subfield code="a">Mujer</subfield></datafield>
    <datafield tag="377" ind1=" " ind2=" "><subfield code="a">spa</subfield><subfield code="a">que</subfield></datafield>
    <datafield tag="400" ind1="1" ind2=" "><subfield code="a">Rondón, Teresa Vilca,</subfield><subfield code="d">1921-1998</subfield></datafield>
    <datafield tag="400" ind1="1" ind2=" "><subfield code="w">nnea</subfield><subfield code="a">Vilca R., Teresa,</subfield><subfield code="d">1921-1998</subfield></datafield>
    <datafield tag="500" ind1="0" ind2=" "><subfield code="w">r</subfield><subfield code="i">Alternate identity:</subfield><subfield code="a">Killa Wayra,</subfield><subfield code="d">1921-1998</subfield></datafield>
    <datafield tag="510" ind1="2" ind2=" "><subfield code="w">r</subfield><subfield code="i">Miembro de:</subfield><subfield code="a">Círculo Literario del Misti</subfield></datafield>
    <datafield tag="667" ind1=" " ind2=" "><subfield code="a">No confundir con su sobrina, que firma igual desde 2004.</subfield></datafield>
    <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Cantos de la ceniza, 1952:</subfield><subfield code="b">portada (Teresa Vilca Rondón)</subfield></datafield>
    <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Diccionario de las letras del sur, 2003:</subfield><subfield code="b">página 412 (nació en Arequipa el 4 de mayo de 1921; murió en Lima el 30 de noviembre de 1998)</subfield><subfield code="u">https://example.org/diccionario/vilca</subfield></datafield>
    <datafield tag="675" ind1=" " ind2=" "><subfield code="a">Catálogo de autores andinos, 1975</subfield></datafield>
    <datafield tag="678" ind1="0" ind2=" "><subfield code="a">Poeta y traductora peruana. Publicó su obra en quechua con el seudónimo Killa Wayra.</subfield></datafield>
  </record>
  <record>
    <leader>00000nz  a2200000n  4500</leader>
    <controlfield tag="001">a2</controlfield>
    <controlfield tag="003">XxEjem</controlfield>
    <controlfield tag="005">20260914102410.0</controlfield>
    <controlfield tag="008">260914n| azannaabn          |a aaa     d</controlfield>
    <datafield tag="040" ind1=" " ind2=" "><subfield code="a">XxEjem</subfield><subfield code="b">spa</subfield><subfield code="e">rda</subfield><subfield code="c">XxEjem</subfield></datafield>
    <datafield tag="046" ind1=" " ind2=" "><subfield code="f">1921-05-04</subfield><subfield code="g">1998-11-30</subfield><subfield code="2">edtf</subfield></datafield>
    <datafield tag="100" ind1="0" ind2=" "><subfield code="a">Killa Wayra,</subfield><subfield code="d">1921-1998</subfield></datafield>
    <datafield tag="377" ind1=" " ind2=" "><subfield code="a">que</subfield></datafield>
    <datafield tag="500" ind1="1" ind2=" "><subfield code="w">r</subfield><subfield code="i">Real identity:</subfield><subfield code="a">Vilca Rondón, Teresa,</subfield><subfield code="d">1921-1998</subfield></datafield>
    <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Urpi taki, 1960:</subfield><subfield code="b">portada (Killa Wayra)</subfield></datafield>
  </record>
  <record>
    <leader>00000cz  a2200000n  4500</leader>
    <controlfield tag="001">a3</controlfield>
    <controlfield tag="003">XxEjem</controlfield>
    <controlfield tag="005">20251102090015.0</controlfield>
    <controlfield tag="008">870120n| azannaabn          |a aaa     d</controlfield>
    <datafield tag="040" ind1=" " ind2=" "><subfield code="a">XxEjem</subfield><subfield code="b">spa</subfield><subfield code="e">rda</subfield><subfield code="c">XxEjem</subfield></datafield>
    <datafield tag="046" ind1=" " ind2=" "><subfield code="f">1587~</subfield><subfield code="g">1641</subfield><subfield code="2">edtf</subfield></datafield>
    <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Olmeda y Zárate, Baltasar de la,</subfield><subfield code="d">ca. 1587-1641</subfield></datafield>
    <datafield tag="368" ind1=" " ind2=" "><subfield code="d">Licenciado</subfield></datafield>
    <datafield tag="370" ind1=" " ind2=" "><subfield code="a">Cuenca (España)</subfield><subfield code="b">Puebla (México)</subfield></datafield>
    <datafield tag="374" ind1=" " ind2=" "><subfield code="a">Impresores</subfield></datafield>
    <datafield tag="400" ind1="1" ind2=" "><subfield code="a">De la Olmeda y Zárate, Baltasar,</subfield><subfield code="d">ca. 1587-1641</subfield></datafield>
    <datafield tag="400" ind1="1" ind2=" "><subfield code="a">Zárate, Baltasar de la Olmeda y,</subfield><subfield code="d">ca. 1587-1641</subfield></datafield>
    <datafield tag="400" ind1="0" ind2=" "><subfield code="a">Balthasar de Ulmeta,</subfield><subfield code="d">ca. 1587-1641</subfield><subfield code="7">(bcp47)la</subfield></datafield>
    <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Arte de contar, 1632:</subfield><subfield code="b">colofón (por Baltasar de la Olmeda y Zárate)</subfield></datafield>
    <datafield tag="680" ind1=" " ind2=" "><subfield code="i">Las ediciones posteriores a 1641 se atribuyen a sus herederos.</subfield></datafield>
  </record>
  <record>
    <leader>00000nz  a2200000n  4500</leader>
    <controlfield tag="001">a4</controlfield>
    <controlfield tag="003">XxEjem</controlfield>
    <controlfield tag="005">20261001120000.0</controlfield>
    <controlfield tag="008">261001n| azannaabn          |a aac     d</controlfield>
    <datafield tag="040" ind1=" " ind2=" "><subfield code="a">XxEjem</subfield><subfield code="b">spa</subfield><subfield code="e">rda</subfield><subfield code="c">XxEjem</subfield></datafield>
    <datafield tag="046" ind1=" " ind2=" "><subfield code="f">1984</subfield><subfield code="2">edtf</subfield></datafield>
    <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Ferrer i Bosch, M. Àngels</subfield><subfield code="q">(Maria Àngels),</subfield><subfield code="d">1984-</subfield></datafield>
    <datafield tag="370" ind1=" " ind2=" "><subfield code="e">Girona (España)</subfield></datafield>
    <datafield tag="372" ind1=" " ind2=" "><subfield code="a">Botánica</subfield></datafield>
    <datafield tag="374" ind1=" " ind2=" "><subfield code="a">Profesores universitarios</subfield></datafield>
    <datafield tag="377" ind1=" " ind2=" "><subfield code="a">cat</subfield></datafield>
    <datafield tag="378" ind1=" " ind2=" "><subfield code="q">Maria Àngels</subfield></datafield>
    <datafield tag="400" ind1="1" ind2=" "><subfield code="a">Bosch, M. Àngels Ferrer i,</subfield><subfield code="d">1984-</subfield></datafield>
    <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Flora de l'Empordà, 2025:</subfield><subfield code="b">portada (M. Àngels Ferrer i Bosch)</subfield><subfield code="x">Escribir a la autora para confirmar el año.</subfield></datafield>
  </record>
  <record>
    <leader>00000nz  a2200000n  4500</leader>
    <controlfield tag="001">a5</controlfield>
    <controlfield tag="003">XxEjem</controlfield>
    <controlfield tag="005">20240208163000.0</controlfield>
    <controlfield tag="008">240208n| azannaabn          |a ana     d</controlfield>
    <datafield tag="040" ind1=" " ind2=" "><subfield code="a">XxEjem</subfield><subfield code="b">spa</subfield><subfield code="e">rda</subfield><subfield code="c">XxEjem</subfield></datafield>
    <datafield tag="046" ind1=" " ind2=" "><subfield code="q">1946</subfield><subfield code="r">1979</subfield><subfield code="2">edtf</subfield></datafield>
    <datafield tag="110" ind1="2" ind2=" "><subfield code="a">Círculo Literario del Misti</subfield></datafield>
    <datafield tag="370" ind1=" " ind2=" "><subfield code="e">Arequipa (Perú)</subfield></datafield>
    <datafield tag="410" ind1="2" ind2=" "><subfield code="a">CLM</subfield></datafield>
    <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Boletín del Círculo, 1949:</subfield><subfield code="b">cubierta (Círculo Literario del Misti)</subfield></datafield>
  </record>
</collection>
