"""Markdown pages in, the files of a site out."""

import json
import re
import shutil
from collections.abc import Mapping
from importlib.metadata import distribution
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from . import reference
from .errors import BuildError

# This one file has all of MathJax that we use, its glyphs too, so it fetches nothing later.
_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
_STYLES = ("pictures", "book", "exercises", "front", "routes", "paper", "practice")
_SCRIPTS = (
    "pictures",
    "phone",
    "paper",
    "expression",
    "verdict",
    "answers",
    "practice-marking",
    "practice",
)
_SETTINGS: dict[str, Any] = {
    "project": "The MDS workbook",
    "html_title": "The MDS workbook",
    "extensions": ["myst_parser", reference.__name__],
    **reference.SETTINGS,
    "myst_enable_extensions": ["attrs_block", "deflist", "dollarmath"],
    "myst_heading_anchors": 3,
    "exclude_patterns": ["files/*.md", "files/**/*.md", "files/*.rst", "files/**/*.rst"],
    "mathjax_path": "tex-svg-full.js",
    # MathJax's menu offers parts that would have to be fetched.
    "mathjax3_config": {"options": {"enableMenu": False}, "svg": {"scale": 0.94}},
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "use_download_button": False,
        "navbar_persistent": [],
        "footer_content_items": [],
        "back_to_top_button": False,  # on a phone it covers the figures
        "logo": {"text": "The MDS workbook", "alt_text": "Five points joined by lines"},
        "pygments_light_style": "github-light",
        "pygments_dark_style": "github-dark",
    },
    "html_context": {"default_mode": "auto"},
    "html_logo": "static/logo.svg",
    "html_favicon": "static/logo.svg",
    "html_static_path": ["static"],
    "html_css_files": [f"{name}.css" for name in _STYLES],
    # The route is set before the page is drawn. The other scripts wait for the whole page.
    "html_js_files": [
        "chapters.js",
        "routes.js",
        *((f"{name}.js", {"defer": "defer"}) for name in _SCRIPTS),
    ],
    "html_copy_source": False,
    "html_use_index": False,
    "html_domain_indices": False,
}
# A browser would break the line between a formula and the comma after it.
_FORMULA_AND_MARK = re.compile(r'<span class="math [^>]*>[^<]*</span>[,.;:?)]+')
_UNBROKEN = r'<span class="text-nowrap">\g<0></span>'
_NOT_PROSE = re.compile(r"<(script|figure|form)\b.*?</\1>|<img [^>]*>", re.DOTALL)
_UNUSED = re.compile(r"\.map$|^\.buildinfo|^_static/locales/|^_static/webpack-macros")


def render(pages: Mapping[str, str], attachments: Path) -> dict[str, bytes]:
    """Return every file of the site, by its relative path. Any warning fails the build.

    A page may show, or link to, a file of the folder `attachments` as `files/NAME`.
    """
    with TemporaryDirectory() as temporary:
        source, site = Path(temporary, "source"), Path(temporary, "site")
        shutil.copytree(Path(__file__).with_name("static"), source / "static")
        if attachments.is_dir():
            shutil.copytree(attachments, source / "files")
        mathjax = distribution("sphinx-mathjax-offline").locate_file(_MATHJAX)
        shutil.copy(str(mathjax), source / "static")
        settings = "".join(f"{name} = {value!r}\n" for name, value in _SETTINGS.items())
        (source / "conf.py").write_text(settings, encoding="utf-8")
        for name, text in pages.items():
            (source / name).parent.mkdir(exist_ok=True)
            (source / f"{name}.md").write_text(text, encoding="utf-8")
        bodies = _run_sphinx(source, site, Path(temporary, "doctrees"))
        paths = {path.relative_to(site).as_posix(): path for path in site.rglob("*")}
        files = {
            name: path.read_bytes()
            for name, path in paths.items()
            if path.is_file() and not _UNUSED.search(name)
        }
    files["_static/bodies.js"] = f"window.PAGE_BODIES = {json.dumps(bodies)};\n".encode()
    return files | {".nojekyll": b""}  # or GitHub Pages would leave out _static


def _run_sphinx(source: Path, site: Path, doctrees: Path) -> dict[str, str]:
    """Build the site, and return the HTML of each page's text, for search results to quote."""
    bodies, warnings = {}, StringIO()

    def on_page(app: Sphinx, name: str, template: str, context: dict[str, Any], _: object) -> None:
        if name == "search":
            app.add_js_file("bodies.js")
            app.add_js_file("search.js", loading_method="defer")  # after Sphinx's own
        elif "body" in context:
            bodies[name] = _NOT_PROSE.sub("", context["body"])
            context["body"] = _FORMULA_AND_MARK.sub(_UNBROKEN, context["body"])

    with patch_docutils(source), docutils_namespace():
        app = Sphinx(source, source, site, doctrees, "html", status=None, warning=warnings)
        app.connect("html-page-context", on_page)
        app.build()
    if problems := warnings.getvalue().replace(str(source), "").strip():
        raise BuildError(f"some pages could not be typeset:\n{problems}")
    return bodies
