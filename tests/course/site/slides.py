"""Open a deck in a browser, and find what would spoil one of its slides."""

SMALLEST_TEXT = 24  # pixels on a slide that is 720 high
LOWEST_FIGURE = 330

SHOW_ALL_OF = """async k => {
    Reveal.slide(k, 0, 999);
    await Promise.all([...Reveal.getCurrentSlide().querySelectorAll("img")].map(i => i.decode()));
    await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
}"""
FAULTS = """([smallest, lowest]) => {
    const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
    const faults = new Set(), scale = Reveal.getScale();
    const beyond = (inner, outer) => Math.max(
        outer.left - inner.left, inner.right - outer.right,
        outer.top - inner.top, inner.bottom - outer.bottom,
    ) / scale;
    const screen = {left: 0, top: 0, right: innerWidth, bottom: innerHeight};
    if (beyond(sheet.getBoundingClientRect(), screen) > 1) faults.add("larger than the window");
    for (const column of sheet.querySelectorAll(".column")) {
        let most = 0;
        const room = column.getBoundingClientRect();
        const parts = ":not(mjx-container *, svg *, .hands-on > *)";
        for (const part of column.querySelectorAll(`${parts}, mjx-container > svg`)) {
            if (!part.checkVisibility()) continue;
            most = Math.max(most, beyond(part.getBoundingClientRect(), room));
            const size = parseFloat(getComputedStyle(part).fontSize);
            const hasText = [...part.childNodes].some(node => node.data?.trim());
            if (hasText && size < smallest && !part.closest("sub, sup"))
                faults.add(`text of ${size} px`);
        }
        if (most > 3) faults.add(`overflows by ${Math.round(most)} px`);
    }
    for (const stage of sheet.querySelectorAll(".stage"))
        if (stage.clientHeight < lowest) faults.add(`a figure only ${stage.clientHeight} px high`);
    for (const host of sheet.querySelectorAll(".hands-on")) {
        const parts = [...host.shadowRoot?.querySelectorAll("button, output, svg") ?? []];
        const room = host.getBoundingClientRect();
        const boxes = parts.filter(p => p.checkVisibility()).map(p => p.getBoundingClientRect());
        if (!parts.length) faults.add("a hands-on figure did not start");
        if (boxes.some(box => beyond(box, room) > 3)) faults.add("a hands-on figure overflows");
    }
    for (const control of sheet.querySelectorAll(".explorer :is(input, select)"))
        if (!control.checkVisibility()) faults.add("an explorer's control is hidden");
    if (sheet.querySelector('[data-mjx-error], mjx-container [fill="red"]'))
        faults.add("a formula has an error");
    const prose = sheet.cloneNode(true);
    prose.querySelectorAll("code, script").forEach(code => code.remove());
    if (/[$]|\\\\[a-z(\\[]|[*][*]/.test(prose.textContent)) faults.add("raw TeX or Markdown shows");
    return [...faults];
}"""


def open_deck(page, url):
    page.goto(url)
    page.wait_for_selector(".reveal.ready", state="attached")


def each_slide(page):
    """Show each slide with all its steps, and yield its number, counting from 1."""
    for position in range(page.evaluate("Reveal.getTotalSlides()")):
        page.evaluate(SHOW_ALL_OF, position)
        yield position + 1


def faults_of_slide(page):
    return page.evaluate(FAULTS, [SMALLEST_TEXT, LOWEST_FIGURE])
