//! Alt text, plotted numbers, the email preset, and reports.

use stillplot::report::{Envelope, Report};
use stillplot::{CanvasSize, ErrorKind, FigureView, Fonts, Format, Renderer};

use crate::support::Folder;

const PIE: &str = r#"{"data": [{"type": "pie", "labels": ["North", "=South"], "values": [3, 1]}],
    "layout": {"title": {"text": "Sales"}, "paper_bgcolor": "rgba(0,0,0,0)"}}"#;
const ALT: &str = "Pie chart: Sales. The largest share is 75% (North) and the smallest is 25% (=South).";
const HOSTILE: &str = "</title><script>alert(\"x\")</script>\r\nBcc: all@example.com";

fn renderer() -> Renderer {
    Renderer::with_fonts(Fonts::bundled())
}

fn pie() -> FigureView {
    FigureView::from_plotly_json(PIE).unwrap()
}

fn png_info(file: &[u8]) -> png::Info<'static> {
    png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap().info().clone()
}

#[test]
fn a_chart_describes_itself_and_gives_its_numbers() {
    let folder = Folder::new();
    folder.write("pie.json", PIE).run("render pie.json -o a.svg -o a.png -o a.csv").succeeds();
    assert!(folder.text("a.svg").contains(&format!("<title>Sales</title>\n<desc>{ALT}</desc>")));
    assert_eq!(png_info(&folder.read("a.png")).utf8_text[1].get_text().unwrap(), ALT);
    assert_eq!(folder.text("a.csv"), "label,value\nNorth,3\n'=South,1\n");
}

#[test]
fn the_email_preset_is_opaque_and_1200_pixels_wide() {
    let folder = Folder::new();
    folder.write("pie.json", PIE).run("render pie.json --preset email -o a.png").succeeds();
    let info = png_info(&folder.read("a.png"));
    assert_eq!((info.size(), info.color_type, info.trns), ((1200, 900), png::ColorType::Indexed, None));
    folder.run("render pie.json --preset email --size 600x300 -o a.png").succeeds();
    assert_eq!(png_info(&folder.read("a.png")).size(), (1200, 600));
    folder.run("render pie.json --preset mail").exits(2, &["did you mean `email`"]);
}

#[test]
fn a_report_is_the_same_bytes_every_time() {
    let folder = Folder::new();
    folder.write("pie.json", PIE);
    let mut kinds = vec!["html", "eml"];
    kinds.extend(cfg!(feature = "pdf").then_some("pdf"));
    for kind in kinds {
        let line = format!("report pie.json pie.json --to ada@example.com -o weekly-sales.{kind}");
        let [first, second] = [(); 2].map(|()| {
            folder.run(&line).succeeds();
            folder.read(&format!("weekly-sales.{kind}"))
        });
        assert!(first == second, "{kind}");
    }
    assert!(folder.text("weekly-sales.html").contains("<h1>Weekly sales</h1>"));
    assert!(folder.text("weekly-sales.eml").starts_with("To: <ada@example.com>\r\nSubject: Weekly sales\r\n"));
}

#[test]
fn a_wrong_report_says_why_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("pie.json", PIE).write("bad.json", r#"{"data": [{"type": "heatmapgl"}]}"#);
    folder.write("odd.json", PIE.replace("\"values\"", "\"glow\": 1, \"values\""));
    folder.run("report pie.json -o a.docx").exits(2, &[".pdf, .html or .eml"]);
    folder.run("report pie.json -o a.eml --to nobody").exits(2, &["not one mail address"]);
    folder.run("report pie.json bad.json -o a.html").exits(1, &["bad.json", "heatmapgl"]);
    folder.run("report pie.json odd.json -o a.html --strict").exits(1, &["odd.json", "glow"]);
    assert_eq!(folder.list("."), ["bad.json", "odd.json", "pie.json"]);
    folder.run("report pie.json odd.json -o a.html").exits(0, &["warning: odd.json: data[0].glow"]);
    assert_eq!(Report::new("Empty").to_html(&renderer()).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn a_list_of_addresses_is_so_many_recipients() {
    let folder = Folder::new();
    folder.write("pie.json", PIE);
    let to = ["--to", "a@example.com, Bo <b@example.com>", "--to", "c@example.com"];
    assert!(folder.command(&["report", "pie.json", "-o", "a.eml"]).args(to).status().unwrap().success());
    assert!(folder.text("a.eml").starts_with("To: <a@example.com>, \"Bo\" <b@example.com>, <c@example.com>\r\n"));
    folder.run("report pie.json -o b.eml --from a@example.com,b@example.com").exits(2, &["not one mail address"]);
}

#[test]
fn users_text_stays_text_in_pages_and_mail() {
    let mut view = pie();
    (view.caption, view.description, view.alt) = (Some(HOSTILE.into()), Some(HOSTILE.into()), Some(HOSTILE.into()));
    let report = Report::new(HOSTILE).subtitle(HOSTILE).chart(view);
    let mut email = report.to_email(&renderer()).unwrap();
    let page = String::from_utf8(report.to_html(&renderer()).unwrap().bytes).unwrap();
    for html in [&page, &email.html] {
        assert!(!html.contains("<script") && !html.contains("(\"x") && html.contains("&lt;script&gt;"));
    }
    email.subject = HOSTILE.to_owned();
    let message = String::from_utf8(email.to_eml(&Envelope::new())).unwrap();
    assert!(!message.split("\r\n\r\n").next().unwrap().contains("\nBcc"));
}

#[test]
fn a_mailer_gets_html_text_and_images_that_belong_together() {
    let mut view = pie();
    view.caption = Some("North leads.".to_owned());
    let email = Report::new("May").chart(view).chart(pie()).to_email(&renderer()).unwrap();
    assert_eq!(email.text, format!("May\n\n---\n\n{ALT}\n\nNorth leads.\n\n---\n\n{ALT}\n"));
    assert_ne!(email.images[0].content_id, email.images[1].content_id);
    for image in &email.images {
        let tag = format!("<img src=\"cid:{}\" width=\"600\" height=\"450\" alt=\"{ALT}\"", image.content_id);
        assert!(email.html.contains(&tag) && !email.html.contains("data:"));
    }
}

#[cfg(feature = "pdf")]
#[test]
fn pages_hold_two_charts_and_long_words_run_on() {
    use stillplot::report::Paper;
    let pages = |report: Report| {
        let file = report.to_pdf(&renderer()).unwrap();
        (String::from_utf8_lossy(&file.bytes).matches("/MediaBox").count(), file.warnings.len())
    };
    let mut view = pie();
    (view.caption, view.description) = (Some("A caption.".to_owned()), Some("A description. ".repeat(12)));
    for paper in [Paper::A4, Paper::Letter] {
        let report = Report::new("May").subtitle("All regions").paper(paper);
        assert_eq!(pages(std::iter::repeat_n(view.clone(), 4).fold(report, Report::chart)), (2, 0));
    }
    // 200 lines of 15 px are three pages' worth, and the chart takes part of a fourth.
    view.description = Some("line\n".repeat(200));
    assert_eq!(pages(Report::new("May").chart(view)), (4, 0));
    let tall = serde_json::json!({"data": [{"type": "pie", "values": [1]}], "layout": {"height": 4000}}).to_string();
    assert_eq!(pages(Report::new("May").chart(FigureView::from_plotly_json(&tall).unwrap())), (1, 1));
}

#[test]
fn a_plotters_chart_gets_our_text_and_formats() {
    use plotters::prelude::*;
    let image = renderer().svg_text(stillplot::SvgText::Live).render_plotters(
        CanvasSize::new(200.0, 100.0).unwrap(),
        Format::Svg,
        |area| {
            area.draw(&Rectangle::new([(10, 20), (30, 60)], RED.filled()))?;
            Ok(area.draw(&Text::new("<R&D>", (50, 20), ("sans-serif", 20)))?)
        },
    );
    let svg = String::from_utf8(image.unwrap().bytes).unwrap();
    assert!(svg.contains(r##"<rect x="10" y="20" width="20" height="40" fill="#ff0000"/>"##), "{svg}");
    assert!(svg.contains(">&lt;R&amp;D&gt;</text>") && svg.contains("Open Sans"), "{svg}");
}
