from morphcli.dictionary.compiler import Compiler
from morphcli.formats.morfologik import Layout, Properties

def add_entries(compiler: Compiler, layout: Layout, properties: Properties) -> None: ...
