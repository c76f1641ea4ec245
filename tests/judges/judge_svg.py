"""WeasyPrint and Typst put our SVG on a page, which must look like our PNG."""

import typst
import weasyprint
from common import Bench


def in_weasyprint(bench: Bench, name: str) -> None:
    svg, pdf = bench.chart(name, "svg"), bench.folder / f"{name}.weasyprint.pdf"
    width, height = bench.size(name)
    style = f"@page {{ size: {width}px {height}px; margin: 0 }} body {{ margin: 0 }} img {{ display: block }}"
    weasyprint.HTML(string=f'<style>{style}</style><img src="{svg.name}">', base_url=str(svg)).write_pdf(pdf)
    bench.assert_page_shows(pdf, name)


def in_typst(bench: Bench, name: str) -> None:
    svg, source = bench.chart(name, "svg"), bench.folder / f"{name}.typ"
    width, height = (side * 0.75 for side in bench.size(name))
    source.write_text(
        f'#set page(width: {width}pt, height: {height}pt, margin: 0pt)\n#image("{svg.name}", width: 100%)\n'
    )
    pdf = bench.folder / f"{name}.typst.pdf"
    typst.compile(str(source), output=str(pdf), ignore_system_fonts=True)
    bench.assert_page_shows(pdf, name)
