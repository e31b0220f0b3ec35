//! SVG as other programs write it. Places are as on the page, with y downward.

use crate::{described, open, svg_file};

/// Each body, in which `L` stands for a line from the origin to 10,0, and what it shows.
#[track_caller]
fn assert_shows(cases: &[(&str, &str)]) {
    for (body, expected) in cases {
        let body = body.replace("<L", r#"<path d="M0 0h10""#);
        assert_eq!(described(&open("a.svg", &svg_file(&body)).0, -1.0), *expected, "{body}");
    }
}

const LINE: &str = "0,0 10,0";

#[test]
fn a_stroke_shows_in_any_colour_that_is_not_clear() {
    let shows = |style: &str| {
        !open(
            "a.svg",
            &svg_file(&format!(
                r#"<g stroke="none" style="--no:none;--ink:var(--red,red)"><line x2="9" style="{style}"/></g>"#
            )),
        )
        .0
        .is_empty()
    };
    for colour in [
        "oklch(60% 0.2 30)",
        "hsl(9deg 50% 50% / .5)",
        "light-dark(red, transparent)",
        "var(--ink)",
        "var(--x,var(--y,#00f))",
        "CurrentColor",
        "color-mix(in srgb, red, blue)",
        "red;stroke:oops",
    ] {
        assert!(shows(&format!("stroke:{colour}")), "{colour}");
    }
    for colour in [
        "transparent",
        "#0000",
        "rgba(9,9,9,0)",
        "rgb(9 9 9 / 0%)",
        "var(--no)",
        "var(--x)",
        "url(#gone)",
        "red;stroke-width:0",
        "red;stroke-opacity:0",
        "currentColor;color:transparent",
        "red;stroke-dasharray:0 2",
    ] {
        assert!(!shows(&format!("stroke:{colour}")), "{colour}");
    }
}

#[test]
fn what_a_browser_hides_is_not_drawn() {
    assert_shows(&[
        (r#"<g opacity="0"><L opacity="1"/></g><L transform="scale(0)"/><L systemLanguage="de"/>"#, ""),
        (r#"<g visibility="hidden"><L visibility="visible"/><circle r="1"/></g>"#, LINE),
        (r#"<L fill="red" stroke="none"/><rect width="0" height="9"/><circle r="0"/><path d="M5 5h0"/>"#, ""),
        (r#"<linearGradient id="g"><stop stop-opacity="0"/></linearGradient><L stroke="url(#g)"/>"#, ""),
        (r#"<mask id="m"/><clipPath id="c"/><L mask="url(#m)"/><L clip-path="url(#c)"/>"#, ""),
        (
            r#"<text opacity="0">A</text><text y="9">B<tspan display="none">C</tspan><tspan opacity="0">D</tspan></text>"#,
            "B 0,9",
        ),
        (r#"<switch><foreignObject/><circle r="1" systemLanguage="fr"/><L/><circle r="2"/></switch>"#, LINE),
    ]);
}

#[test]
fn style_sheets_are_applied_as_a_browser_applies_them() {
    assert_shows(&[
        (r#"<style>:root{--d:none} circle{display:var(--d)}</style><L/><circle r="1"/>"#, LINE),
        (
            r#"<style>@media print{path{display:none}} @media screen{circle{display:none}}</style><L/><circle r="1"/>"#,
            LINE,
        ),
        (r#"<style>g > :not(.a, .b){display:none}</style><g><L class="x b"/><circle r="1"/></g>"#, LINE),
        (r#"<style>g :nth-child(2n){display:none}</style><g><L/><circle r="1"/></g>"#, LINE),
        (r#"<style>/* } */ #a{r:3px!important} circle{r:1px}</style><circle id="a" style="r:2px"/>"#, "circle 0,0 3"),
        (
            r##"<style>.a{display:none}</style><defs><L id="p" stroke="inherit"/></defs><use href="#p"/><use href="#p" stroke="none"/>"##,
            LINE,
        ),
    ]);
    let rules: String = (0..9000).map(|n| format!(".s{n}{{stroke:#{n:06x}}}")).collect();
    let lines: String = (0..9000).map(|n| format!(r#"<line class="s{n}" x2="9" stroke="none"/>"#)).collect();
    assert_eq!(open("a.svg", &svg_file(&format!("<style>{rules}</style>{lines}"))).0.len(), 9000);
}

#[test]
fn css_transforms_have_their_box_and_origin() {
    assert_shows(&[
        (r#"<L style="transform:translate(10%,1em) rotate(.25turn)" transform="scale(9)"/>"#, "20,16 20,26"),
        (r#"<L style="translate:5px 6px;rotate:90deg;scale:2"/>"#, "5,6 5,26"),
        (r#"<L style="transform:rotate(180deg);transform-origin:center"/>"#, "200,100 190,100"),
        (r#"<g style="transform:scale(2);transform-box:fill-box;transform-origin:right"><L/></g>"#, "-10,0 10,0"),
        (r#"<L style="transform:translateX(50%);transform-box:fill-box"/>"#, "5,0 15,0"),
        (r#"<L style="transform:none" transform="scale(2)"/>"#, LINE),
    ]);
}

#[test]
fn clips_and_viewports_cut_lines_and_keep_arcs() {
    let clip = r#"<clipPath id="c"><rect x="4" y="-9" width="9" height="18"/></clipPath>"#;
    assert_shows(&[
        (&format!(r#"{clip}<g clip-path="url(#c)" transform="translate(1 1)"><L/></g>"#), "5,1 11,1"),
        (&format!(r#"{clip}<circle r="5" clip-path="url(#c)"/>"#), "arc 4,3 0,0 4,-3"),
        (&format!(r#"{clip}<circle r="5" fill="red" clip-path="url(#c)"/>"#), "arc 4,3 0,0 4,-3; 4,3 4,-3"),
        (&format!(r#"{clip}<text x="50" clip-path="url(#c)">OUT</text>"#), ""),
        (
            r#"<clipPath id="c" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".25"/></clipPath>
            <rect width="8" height="8" fill="red" clip-path="url(#c)"/>"#,
            "circle 4,4 2",
        ),
        (
            r#"<clipPath id="c"><path d="M1-1h8v2h-8zM3-.5h4v1h-4z" clip-rule="evenodd"/></clipPath><L clip-path="url(#c)"/>"#,
            "1,0 3,0; 7,0 9,0",
        ),
        (r#"<svg x="20" y="5" width="8" height="8" viewBox="0 -2 4 4"><L/></svg>"#, "20,9 28,9"),
        (r#"<svg width="8" height="8" overflow="visible"><L/></svg>"#, LINE),
        (
            r##"<symbol id="s" viewBox="0 0 5 5"><L/></symbol><use href="#s" x="1" width="30" height="10"/>"##,
            "11,0 31,0",
        ),
    ]);
}

#[test]
fn fills_close_their_paths_and_long_dashes_pick_out_parts() {
    assert_shows(&[
        (r#"<polyline points="0,0 9,0 9,9" fill="red"/><L fill="red"/>"#, "0,0 9,0 9,9 0,0; 0,0 10,0"),
        (r#"<path d="M0 0h100" stroke-dasharray="25 75" stroke-dashoffset="-10"/>"#, "10,0 35,0"),
        (r#"<L stroke-dasharray="1000"/>"#, LINE),
    ]);
}

#[test]
fn markers_are_placed_turned_and_scaled() {
    let marker = r#"<marker id="m" refX="1" orient="auto-start-reverse" overflow="visible"><path d="M0 0h1" stroke="context-stroke"/></marker>"#;
    let body = format!(r#"<style>path{{marker:url(#m)}}</style>{marker}<path d="M0 0v10" stroke-width="2"/>"#);
    assert_shows(&[(&body, "0,0 0,10; 0,2 0,0; 0,8 0,10")]);
}

#[test]
fn text_is_placed_by_span_by_letter_and_on_a_path() {
    assert_shows(&[
        (r#"<text x="1 20" y="5 6">ABC<tspan x="3" dy="2em" font-size="4">D</tspan></text>"#, "A 1,5; BC 20,6; D 3,14"),
        (r#"<text x="5" y="9" rotate="90">A</text><text y="9" dx="2" dy="3">B</text>"#, "A 5,9 90°; B 2,12"),
        (
            "<text>\n A \n B </text><text style=\"white-space:pre\">A  B</text><text>e\u{301}</text>",
            "A B 0,0; A  B 0,0; é 0,0",
        ),
        (
            r##"<defs><path id="p" d="M9 0v80"/></defs><text><textPath href="#p" startOffset="25%">AB</textPath></text>"##,
            "AB 9,20 90°",
        ),
        (
            r#"<text y="20" font-size="10" dominant-baseline="central" style="text-transform:uppercase">a</text>"#,
            "A 0,23.5",
        ),
    ]);
}

#[test]
fn map_coordinates_keep_every_digit() {
    let file = r#"<svg width="9mm" viewBox="600000 5400000 9 9"><path d="M600001.25 5400000.01a2 2 0 0 0 4 0" fill="none" stroke="red"/></svg>"#;
    assert_eq!(
        described(&open("a.svg", file).0, -1.0),
        "arc 600001.25,5400000.01 600003.25,5400000.01 600005.25,5400000.01"
    );
}

#[test]
fn what_is_not_understood_is_named() {
    for (body, warning) in [
        (r#"<style>@keyframes k{to{opacity:0}} path{animation:k 1s}</style><path d="M0 0h9"/>"#, "animations left out"),
        (r#"<path d="M0 0h9"><animate attributeName="d"/></path>"#, "animations left out"),
        (r#"<path d="M0 0h9" style="offset-path:ray(9deg)"/>"#, "offset-path properties ignored"),
        (r#"<path d="M0 0h9" style="transform:translate(calc(1px + 2px))"/>"#, "transforms that could not be read"),
        (r#"<path d="M0 0h9" style="clip-path:inset(1px)"/>"#, "by CSS shapes"),
        (r#"<path d="M0 0h9" stroke="blurple"/>"#, "stroke values that could not be read"),
        (r#"<path d="M300 0h9"/>"#, "off the page"),
        ("<style>a ~ b{fill:red}</style>", "ignored for their selectors"),
        ("<style>@import url(a.css);</style>", "in other files"),
        ("<meshgradient/>", "meshgradient elements left out"),
    ] {
        let warnings = open("a.svg", &svg_file(body)).1;
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{body}: {warnings:?}");
    }
}

#[test]
fn a_namespace_may_be_declared_in_the_doctype() {
    let doctype = r#"<!DOCTYPE svg [<!ATTLIST g xmlns:k CDATA #FIXED "urn:k" k:n CDATA #IMPLIED>]>"#;
    assert_eq!(open("a.svg", &(doctype.to_owned() + &svg_file(r#"<g k:n="1"><line x2="1"/></g>"#))).0.len(), 1);
}
