//! The reference site of the bundled specs, as Chromium shows it from the file system.

use std::fs;
use std::path::Path;

use ringback_codegen::Builder;
use ringback_peers::chromium::Browser;
use serde_json::json;
use tempfile::TempDir;

/// What is wrong with the page: it is wider than the window, a label sticks out of its box, two
/// boxes overlap, or an arrow runs through a box or a label that is not its own.
const FLAWS: &str = r#"(() => {
    const flaws = [];
    const root = document.documentElement;
    if (root.scrollWidth > root.clientWidth) flaws.push("the page scrolls sideways");
    const area = (it) => it.getBoundingClientRect();
    const holds = (outer, inner) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1
        && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    for (const label of document.querySelectorAll(".bits td > *, svg text")) {
        const box = label.parentNode.querySelector("rect") ?? label.parentNode;
        if (!holds(area(box), area(label))) flaws.push(`${label.textContent} sticks out`);
    }
    for (const svg of document.querySelectorAll("svg")) {
        const boxes = [...svg.querySelectorAll("rect")].map((rect) =>
            ({ owner: rect.parentNode, area: area(rect), own: rect.getBBox() }));
        for (const [at, box] of boxes.entries()) {
            const name = box.owner.textContent;
            if (!holds(area(svg), box.area)) flaws.push(`${name} is cut off`);
            if (boxes.slice(0, at).some((it) => meet(it.area, box.area))) flaws.push(`${name} overlaps`);
        }
        // This is slow, and the same at any width.
        for (const line of innerWidth > 1000 ? svg.querySelectorAll(".line") : []) {
            for (let along = line.getTotalLength() - 2; along > 2; along -= 12) {
                const { x, y } = line.getPointAtLength(along);
                const crossed = boxes.find(({ owner, own }) => owner != line.parentNode
                    && x > own.x && x < own.x + own.width && y > own.y && y < own.y + own.height);
                if (crossed) flaws.push(`an arrow crosses ${crossed.owner.textContent}`);
            }
        }
    }
    return [...new Set(flaws)];
})()"#;

#[test]
fn the_site_can_be_searched_and_read() {
    let site = TempDir::new().unwrap();
    Builder::new().spec("../../specs").docs(site.path()).unwrap();
    let mut browser = Browser::start(&site.path().join("index.html"));
    search_leads_to_a_timer(&mut browser, site.path());
    nothing_overlaps_or_is_cut_off(&mut browser, site.path());
}

fn search_leads_to_a_timer(browser: &mut Browser, site: &Path) {
    // `/` goes to the search field.
    browser.type_keys("/T-CCBS2");
    assert_eq!(browser.evaluate("document.activeElement.value"), "T-CCBS2");
    assert_eq!(
        browser.evaluate("document.querySelector('.results .chosen b').innerText"),
        "T-CCBS2"
    );
    browser.type_keys("\r");
    browser.await_page(&site.join("module.dss1.timers.html"));

    // EN 300 359-1, clause 12.
    let cells =
        "[...document.querySelector(':target').cells].slice(0, 2).map((it) => it.innerText)";
    assert_eq!(browser.evaluate(cells), json!(["T-CCBS2", "15min to 45min"]));
}

fn nothing_overlaps_or_is_cut_off(browser: &mut Browser, site: &Path) {
    let files = fs::read_dir(site).unwrap().map(|entry| entry.unwrap().path());
    let (mut failures, mut drawings) = (Vec::new(), 0);
    for page in files.filter(|it| it.extension().is_some_and(|it| it == "html")) {
        browser.open(&page);
        drawings +=
            browser.evaluate("document.querySelectorAll('svg, .bits').length").as_u64().unwrap();
        for width in [360, 1280] {
            browser.resize(width, 800);
            let flaws = browser.evaluate(FLAWS);
            if flaws != json!([]) {
                failures.push(format!("{} at {width} px: {flaws}", page.display()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(drawings > 0);
    println!("{drawings} drawings are sound at both widths");
}
