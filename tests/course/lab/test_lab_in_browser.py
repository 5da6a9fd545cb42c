"""The editions as a learner meets them: the real command, JupyterLab and Chromium."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

from mdslab.course import chapters
from mdslab.course.editions.copies import write_handout

pytestmark = [pytest.mark.slow, pytest.mark.browser]
expect.set_options(timeout=30_000)

LAB = [sys.executable, "-m", "mdslab", "lab"]
EXPOSED = "--LabApp.expose_app_in_browser=True"
PANEL = ".jp-NotebookPanel:not(.lm-mod-hidden)"
PICTURE = "img.widget-image"
# Identifies a live picture by its content: its address changes even if it is drawn the same.
PIXELS = """async image => {
    await image.decode();
    const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
    const pen = canvas.getContext("2d");
    pen.drawImage(image, 0, 0);
    const bytes = pen.getImageData(0, 0, canvas.width, canvas.height).data;
    return new Uint8Array(await crypto.subtle.digest("SHA-1", bytes)).join();
}"""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A user who has a `python3` kernel of their own, which cannot run the chapters."""
    home = tmp_path_factory.mktemp("learner")
    spec = {"argv": [str(home / "no-python")], "display_name": "Other", "language": "python"}
    # JupyterLab leaves cells that are off screen out of the page, where no test could see them.
    settings = "JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab/notebook-extension"
    for name, content in {
        "JUPYTER_DATA_DIR/kernels/python3/kernel.json": spec,
        f"{settings}/tracker.jupyterlab-settings": {"windowingMode": "none"},
    }.items():
        (home / name).parent.mkdir(parents=True)
        (home / name).write_text(json.dumps(content))
    return home


@pytest.fixture(scope="module")
def address(home, running_lab):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
        with running_lab([*LAB, EXPOSED], home) as url:
            yield url


@contextmanager
def visiting(browser, address):
    """Open a lab in a page that may ask nothing of any other host."""
    context = browser.new_context(viewport={"width": 1400, "height": 1000})
    server, outside = f"http://{urlsplit(address).netloc}/", []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    context.route(lambda url: url.startswith("http") and not url.startswith(server), refuse)
    page = context.new_page()
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(address)
    wait_until_idle(page)
    yield page
    context.close()
    assert not outside


@pytest.fixture(scope="module")
def page(browser, address):
    """One page for all chapters: loading JupyterLab takes longer than running most of them."""
    with visiting(browser, address) as page:
        yield page


@pytest.fixture
def without_prose(page):
    """Leave out the cells of plain text. Typesetting them is much of the browser's work."""

    def shorten(route):
        if route.request.method != "GET":
            return route.fallback()
        model = route.fetch().json()
        if notebook := model["content"]:
            cells = notebook["cells"]
            cells[:] = [c for c in cells if c["cell_type"] == "code" or "<details" in c["source"]]
        route.fulfill(json=model)

    notebooks = re.compile(r"/api/contents/\w+\.ipynb\?")
    page.route(notebooks, shorten)
    yield
    page.unroute_all(behavior="wait")


def open_chapter(page, name):
    """Close every notebook and its kernel, and open one from the disk."""
    page.evaluate(
        """async path => {
            for (const open of [...jupyterapp.shell.widgets("main")]) open.dispose();
            await jupyterapp.serviceManager.sessions.shutdownAll();
            const panel = await jupyterapp.commands.execute("docmanager:open", {path});
            await panel.revealed;
            await panel.sessionContext.ready;
        }""",
        name,
    )
    wait_until_idle(page)


def save(page):
    with page.expect_response(lambda r: r.request.method == "PUT" and "/contents/" in r.url):
        menu(page, "File", "docmanager:save")


def wait_for_text(page, selector, text, present=True):
    """For long waits. While `expect` is waiting, it describes the whole page again and again."""
    page.wait_for_function(
        """([selector, text, present]) => present === [...document.querySelectorAll(selector)]
            .some(element => element.textContent.includes(text))""",
        arg=[selector, text, present],
        polling=100,
        timeout=300_000,
    )


def wait_until_idle(page):
    wait_for_text(page, "#jp-main-statusbar", "| Idle")


def wait_until_run(page):
    wait_for_text(page, f"{PANEL} .jp-InputPrompt", "*", present=False)
    wait_until_idle(page)


def menu(page, name, command):
    page.locator(".lm-MenuBar-item", has_text=name).click()
    page.locator(f'.lm-Menu-item[data-command="{command}"]').click()


def run_all(page):
    panel = page.locator(PANEL)
    menu(page, "Edit", "editmenu:clear-all")
    expect(panel.locator(".jp-OutputArea-output")).to_have_count(0)
    menu(page, "Run", "runmenu:run-all")
    wait_for_text(page, f"{PANEL} .jp-OutputArea-output", "")
    wait_until_run(page)


def explorers(page):
    return page.locator(f"{PANEL} .jp-OutputArea-output", has=page.locator(PICTURE))


def wait_for(page, condition):
    for _ in range(600):
        if condition():
            return
        page.wait_for_timeout(100)
    pytest.fail("the page never came to the expected state")


def pixels(explorer):
    return explorer.locator(PICTURE).evaluate(f"image => ({PIXELS})(image).catch(() => null)")


def move(control):
    if control.evaluate("element => element.tagName") == "SELECT":
        position = control.evaluate("select => (select.selectedIndex + 1) % select.length")
        control.select_option(index=position)
    elif control.get_attribute("type") == "checkbox":
        control.click()
    else:
        at_end = control.get_attribute("aria-valuenow") == control.get_attribute("aria-valuemax")
        control.press("ArrowLeft" if at_end else "ArrowRight")


def outputs(chapter):
    return [output for cell in chapters.read(chapter).cells for output in cell.get("outputs", [])]


def count_hands_on(chapter):
    return sum("data-hands-on" in o.get("data", {}).get("text/html", "") for o in outputs(chapter))


def alive(page):
    """A hands-on figure has handles only once its script has run."""
    return page.locator(f"{PANEL} [data-hands-on]", has=page.locator("[data-handle]"))


def drag_changes_the_numbers(page):
    page.evaluate(
        """() => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const holds = cell => JSON.stringify(cell.model.toJSON()).includes("data-hands-on");
            return notebook.scrollToItem(notebook.widgets.findIndex(holds), "center");
        }"""
    )
    figure = alive(page).first
    before = figure.locator("output").all_text_contents()
    figure.locator("[data-handle]").first.hover()
    box = figure.locator("[data-handle]").first.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] - 60, box["y"] + 60, steps=3)
    page.mouse.up()
    wait_for(page, lambda: figure.locator("output").all_text_contents() != before)


def upload_a_file(page):
    """A file of over 10 MB arrives, and is read also after Run All has made a new button."""
    panel = page.locator(PANEL)
    pairs = (Path(__file__).parents[2] / "files" / "voting.pairs.csv").read_bytes()
    padded = (b"# " + b"x" * 1000 + b"\n") * 12_000 + pairs
    with page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files({"name": "votes.csv", "mimeType": "text/csv", "buffer": padded})
    expect(panel).to_contain_text("Received votes.csv")
    run_all(page)
    expect(panel).to_contain_text("Read votes.csv, the file that you uploaded.")
    expect(panel).to_contain_text("Ratio MDS of 15 objects")
    expect(panel).not_to_contain_text("Traceback")


def test_chapter_0_opens_trusted_and_with_no_pop_up(page):
    expect(page.locator(f"{PANEL} h1")).to_contain_text("0. Start here")
    expect(page.locator(".jp-Dialog, .Toastify__toast")).to_have_count(0)
    drag_changes_the_numbers(page)


def answer(page, blank, typed):
    """Type into the stub that holds `blank`, and run it and the check below it."""
    cell = page.locator(f"{PANEL} .jp-CodeCell", has_text=blank).first
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(typed)
    page.keyboard.press("Shift+Enter")
    page.keyboard.press("Shift+Enter")
    wait_until_run(page)


def test_the_first_exercise_works_at_once_and_a_later_one_names_the_cell_to_run(page):
    expect(page.locator(f"{PANEL} .jp-InputPrompt", has_text=re.compile(r"\d"))).to_have_count(0)
    answer(page, "a_to_c = ...", "a_to_c = 7")
    wait_for_text(page, PANEL, "✓ Right. Your answer: 7")
    answer(page, "choice = ...", 'choice = np.str_("c")')
    wait_for_text(page, PANEL, "`np` is not defined yet, because a cell has not been run")
    expect(page.locator(PANEL)).not_to_contain_text("Traceback")
    # The tests below share this copy, and expect its exercises to be unanswered.
    answer(page, "np.str_", "choice = ...")
    answer(page, "a_to_c = 7", "a_to_c = ...")
    save(page)


def test_the_start_is_quiet_and_nbgrader_stays_out_of_it(page, address, home):
    log = (home / "server.log").read_text()
    assert len(log.splitlines()) < 10 and log.count("token=") == 1
    assert "not trusted" not in log and not re.search(r"WARNING|\[[WEC] ", log)
    assert "Nbgrader" not in page.locator(".lm-MenuBar").inner_text()
    parts = urlsplit(address)
    assert page.request.get(f"http://{parts.netloc}/formgrader?{parts.query}").status == 404


def test_the_server_wants_its_token(browser, address):
    with closing(browser.new_context()) as stranger:
        assert stranger.request.get(f"http://{urlsplit(address).netloc}/api/contents").status == 403


@pytest.mark.parametrize(
    "chapter",
    [path for path in chapters.find() if chapters.number(path) != 14],
    ids=lambda path: path.stem,
)
def test_run_all_then_explore_then_save_and_reopen(page, home, chapter, without_prose):
    cells = chapters.read(chapter).cells
    texts = [output.get("data", {}).get("text/plain", "") for output in outputs(chapter)]
    n_explorers = sum(text.startswith("Explorer (") for text in texts)
    n_exercises = sum(chapters.tagged(cell, "exercise") for cell in cells)
    n_folded = sum(chapters.tagged(cell, "folded") for cell in cells)
    open_chapter(page, chapter.name)
    expect(alive(page)).to_have_count(count_hands_on(chapter))
    run_all(page)
    panel = page.locator(PANEL)
    expect(panel.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)
    expect(panel.locator('[data-mime-type="application/vnd.jupyter.error"]')).to_have_count(0)
    expect(alive(page)).to_have_count(count_hands_on(chapter))

    expect(panel.locator(".jp-InputPlaceholder")).to_have_count(n_folded)
    closed = panel.locator(".jp-RenderedMarkdown details:not([open])")
    expect(closed.locator("summary", has_text=re.compile("^Solution"))).to_have_count(n_exercises)
    expect(closed.filter(has_text="$")).to_have_count(0)
    expect(panel.locator(".jp-OutputArea", has_text="✓ Right")).to_have_count(0)

    expect(explorers(page)).to_have_count(n_explorers)
    for explorer in explorers(page).all():
        controls = explorer.locator(".noUi-handle, select, input[type=checkbox]").all()
        assert controls
        for control in controls:
            wait_for(page, lambda e=explorer: pixels(e))
            before = pixels(explorer)
            move(control)
            wait_for(page, lambda e=explorer, old=before: pixels(e) not in (old, None))
        expect(explorer).not_to_contain_text("could not be drawn")

    if chapters.number(chapter) == 10:
        upload_a_file(page)

    save(page)
    copy = home / "my-workbook" / chapter.name
    assert "widget-view" not in nbformat.writes(nbformat.read(copy, as_version=4))
    open_chapter(page, chapter.name)
    n_pictures = sum(text.startswith(("Explorer (", "Figure: ")) for text in texts)
    expect(panel.locator(".jp-RenderedImage img")).to_have_count(n_pictures)
    expect(alive(page)).to_have_count(count_hands_on(chapter))
    expect(panel).not_to_contain_text("model not found")


def test_a_fast_drag_skips_frames_and_ends_on_the_right_one(page):
    open_chapter(page, chapters.find()[0].name)
    run_all(page)
    explorer = explorers(page).first
    handle, frames = explorer.locator(".noUi-handle").first, []
    last = round(float(handle.get_attribute("aria-valuemax")))

    def step(key):
        before = pixels(explorer)
        handle.press(key)
        wait_for(page, lambda: pixels(explorer) not in (before, None))
        frames.append(pixels(explorer))

    wait_for(page, lambda: pixels(explorer))
    while float(handle.get_attribute("aria-valuenow")) > 0:
        step("ArrowLeft")
    explorer.locator(PICTURE).evaluate(
        """image => {
            window.drawn = 0;
            new MutationObserver(() => window.drawn++).observe(image, {attributeFilter: ["src"]});
        }"""
    )
    # All moves come in one turn of the event loop, so the drag is fast on any machine.
    passed = handle.evaluate(
        """handle => {
            const track = handle.closest(".noUi-base").getBoundingClientRect(), seen = new Set();
            const send = (type, x) => handle.dispatchEvent(
                new MouseEvent(type, {bubbles: true, buttons: +(type !== "mouseup"), clientX: x}));
            send("mousedown", track.left);
            for (let x = track.left; x < track.right + 20; x += 2) {
                send("mousemove", x);
                seen.add(handle.getAttribute("aria-valuenow"));
            }
            send("mouseup", track.right + 20);
            return seen.size;
        }"""
    )
    assert passed == last + 1
    page.wait_for_timeout(3000)
    wait_until_idle(page)
    drawn, dragged_to = page.evaluate("window.drawn"), explorer.locator(PICTURE).screenshot()
    assert 0 < drawn < last
    step("ArrowLeft")
    step("ArrowRight")
    assert explorer.locator(PICTURE).screenshot() == dragged_to


def test_a_zipped_handout_is_alive_unless_it_was_changed(browser, running_lab, tmp_path):
    """With JupyterLab's own settings, under which only the cells on screen are drawn."""
    first, changed = write_handout(tmp_path / "written", "2,3")
    changed.write_bytes(changed.read_bytes().replace(b"# 3. ", b"# Three. "))
    lab = shutil.copytree(first.parent, tmp_path / "lab 2", ignore=shutil.ignore_patterns(".*"))
    with running_lab([*LAB, lab, EXPOSED], tmp_path) as url, visiting(browser, url) as page:
        expect(page.locator(f"{PANEL} h1")).to_contain_text("2. ")
        drag_changes_the_numbers(page)
        save(page)
        page.reload()
        wait_until_idle(page)
        drag_changes_the_numbers(page)
        open_chapter(page, changed.name)
    untrusted = re.findall(r"(\w+\.ipynb) is not trusted", (tmp_path / "server.log").read_text())
    assert set(untrusted) == {changed.name}
    assert {path.name for path in lab.glob("*.ipynb")} == {first.name, changed.name}


def test_fresh_loses_no_answer_that_is_only_in_the_browser(browser, running_lab, tmp_path):
    def fresh():
        environment = os.environ | {"JUPYTER_RUNTIME_DIR": str(tmp_path / "JUPYTER_RUNTIME_DIR")}
        command = [*LAB[:-1], "fresh", "0"]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    short = tmp_path / "my-workbook" / "short"
    with running_lab([*LAB, EXPOSED], tmp_path) as url, visiting(browser, url) as page:
        original = (short / "00_start_here.ipynb").read_bytes()
        answer(page, "a_to_c = ...", "a_to_c = 7007")
        refusal = fresh()
        assert refusal.returncode == 2 and "Save that notebook" in refusal.stderr
        assert not list(short.glob("*.old*"))
        save(page)
        page.locator(".jp-mod-current .lm-TabBar-tabCloseIcon").click()
        wait_for(page, lambda: fresh().returncode == 0)
    assert "7007" in (short / "00_start_here.old.ipynb").read_text("utf-8")
    assert (short / "00_start_here.ipynb").read_bytes() == original
