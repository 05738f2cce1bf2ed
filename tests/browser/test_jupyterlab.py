from playwright.sync_api import expect


def test_a_slider_redraws_its_figure(open_in_lab):
    # Tall enough for the whole notebook: JupyterLab does not render cells that are out of view.
    page = open_in_lab("primer.ipynb", height=30_000)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    explorer = page.locator(".widget-vbox:has(.noUi-handle):has(.fl-picture)").first
    picture = explorer.locator(".fl-picture")
    before = picture.inner_html()
    assert "<svg" in before
    explorer.locator(".noUi-handle").first.press("ArrowLeft")
    expect(picture).not_to_have_js_property("innerHTML", before, timeout=120_000)
    assert "<svg" in picture.inner_html()
    assert page.locator("[data-mime-type$='stderr']").all_inner_texts() == []
