//! A service that mails a chart of the past week.
//!
//! Written against release 0.1. Never edit this file: every later release must run it as it is.

use std::sync::LazyLock;
use std::time::{Duration, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use stillplot::locale::Locale;
use stillplot::query::{Aggregation, Field, FieldType, Fields, Filter, QueryPlan, Results, Rows};
use stillplot::report::{Envelope, Paper, Report};
use stillplot::sql::Dialect;
use stillplot::strategy::{Assigner, Bar, ColorRule, Line, Period, Selector, SortOrder};
use stillplot::table::Table;
use stillplot::theme::Theme;
use stillplot::{Color, ErrorKind, Fonts, Renderer};

static RENDERER: LazyLock<Renderer> = LazyLock::new(|| Renderer::with_fonts(Fonts::bundled()).strict(true));

#[derive(Serialize, Deserialize)]
struct Order {
    day: String,
    region: String,
    revenue: f64,
}

/// Two weeks, in which each region sells its base plus the day of the month.
fn orders() -> Vec<Order> {
    let of_day = |day: u32| {
        [("North", 100.0), ("South", 60.0)].map(|(region, base)| Order {
            day: format!("2024-05-{day:02}"),
            region: region.to_owned(),
            revenue: base + f64::from(day),
        })
    };
    (6..20).flat_map(of_day).collect()
}

fn weekly_report(orders: &[Order], monday: &str) -> stillplot::Result<Report> {
    let table = Table::from_rows(orders)?;
    let fields = table.fields().clone().with(Field::new("revenue", FieldType::Float).with_unit("EUR"));
    let week = Filter::new().at_least("day", monday);
    let mut theme = Theme::light();
    theme.set_color("primary", Color::rgb(0, 110, 100))?;

    let daily = Line::builder("day", Aggregation::sum("revenue"))
        .period(Period::Day)
        .reference_lines(serde_json::json!([{"y": 190, "label": "Target"}]))
        .title("Revenue by day")
        .caption("The target is 190 EUR a day.")
        .validate(&fields)?;
    let regions = Bar::builder(["region"], Aggregation::sum("revenue"))
        .horizontal(true)
        .sort_by_value(SortOrder::Descending)
        .color_rule(ColorRule::new(Selector::MaxValue, Assigner::by_category(["secondary_color_normal"])))
        .validate(&fields)?;

    let mut report = Report::new("Weekly sales").subtitle(format!("The week from {monday}")).paper(Paper::A4);
    for chart in [daily, regions] {
        let chart = chart.with_filter(&week, &fields)?;
        report = report.chart(chart.build(&table.run(chart.query_plan())?, &Locale::default(), &theme)?);
    }
    Ok(report)
}

#[test]
fn mails_the_week() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let report = std::thread::spawn(|| weekly_report(&orders(), "2024-05-13")).join().unwrap()?;
    let email = report.to_email(&RENDERER)?;
    assert_eq!((email.subject.as_str(), email.images.len(), email.warnings.len()), ("Weekly sales", 2, 0));
    assert!(email.images.iter().all(|image| image.bytes.starts_with(b"\x89PNG") && image.mime_type == "image/png"));
    assert!(email.images.iter().all(|image| email.html.contains(&format!("cid:{}", image.content_id))));
    // North sold 7 × 100 + (13 + … + 19).
    assert!(email.text.contains("812") && email.text.contains("The target is 190 EUR a day."), "{}", email.text);

    let envelope = Envelope::new().from("Sales <sales@example.com>".parse()?).to("ada@example.com".parse()?);
    let message = String::from_utf8(email.to_eml(&envelope.date(UNIX_EPOCH + Duration::from_secs(1_716_184_800))))?;
    assert!(message.contains("20 May 2024 06:00:00") && message.contains("\r\nMessage-ID: <"));

    let folder = tempfile::tempdir()?;
    stillplot::write_whole(folder.path().join("week.pdf"), &report.to_pdf(&RENDERER)?.bytes)?;
    assert!(std::fs::read(folder.path().join("week.pdf"))?.starts_with(b"%PDF"));
    Ok(())
}

#[test]
fn has_its_database_do_the_sums() -> stillplot::Result<()> {
    let chart = Bar::builder(["region"], Aggregation::sum("revenue")).validate(&Fields::of::<Order>())?;
    let sql = chart.query_plan().get(QueryPlan::MAIN).unwrap().to_sql(Dialect::Postgres, "shop.orders")?;
    assert!(sql.contains(r#""shop"."orders""#) && sql.contains("GROUP BY"));

    let answer = Rows::new().with("region", ["South", "North"]).with("sum_revenue", [532.0, 812.0]);
    let view = chart.build(&Results::new(answer), &Locale::new("fr")?, &Theme::dark())?;
    assert!(view.to_csv().contains("North,812"));
    Ok(())
}

#[test]
fn is_told_of_its_typo() {
    let error = Bar::builder(["region"], Aggregation::sum("revenu")).validate(&Fields::of::<Order>()).unwrap_err();
    assert_eq!((error.kind(), error.key()), (ErrorKind::Invalid, Some("aggregation.field")));
    assert!(error.help().unwrap().contains("revenue"));
}
