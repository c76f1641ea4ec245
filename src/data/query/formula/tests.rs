use super::*;
use crate::data::query::{Field, FieldType, Fields, Query, QueryPlan, Results, Rows};

fn fields() -> Fields {
    let numbers = ["revenue", "cost", "Unit \"net\" price"].map(|name| Field::new(name, FieldType::Float));
    Fields::new(numbers.into_iter().chain([Field::new("region", FieldType::Text)]))
}

fn plan(formula: &str) -> QueryPlan {
    QueryPlan::new(
        Query::new(&fields(), ["region"], [formula.parse::<Aggregation>().unwrap().with_name("it")]).unwrap(),
    )
}

fn parts(formula: &str) -> Vec<String> {
    plan(formula).get("main").unwrap().aggregations().iter().map(Aggregation::name).collect()
}

#[test]
fn a_formula_is_read_with_the_usual_precedence() {
    for (text, canonical) in [
        ("SUM(Revenue)-(sum(cost)+1)*2", "sum(revenue) - (sum(cost) + 1) * 2"),
        ("((count(*)))/(2/ -4e-1)", "count() / (2 / -0.4)"),
        (r#"mean("Unit ""net"" price" × cost)"#, r#"average("Unit ""net"" price" * cost)"#),
        ("count(region) - --abs(sum(coalesce(cost, 0)))", "count_values(region) - abs(sum(coalesce(cost, 0)))"),
    ] {
        assert_eq!(parse(text, Some(&fields())).unwrap().to_string(), canonical);
    }
}

#[test]
fn an_error_points_at_its_place() {
    for (text, place, words) in [
        ("sum(revenue) / sum(cots)", 20, "`cots` is not a field"),
        ("sum(revenue) / cost", 16, "`cost` is not aggregated"),
        ("(sum(revenue) - sum(cost)", 1, "never closed"),
        ("sum(revenue))", 13, "closes nothing"),
        ("sum(unit price)", 5, "`unit` is not a field"),
        ("sum(revenue * )", 15, "expected a field or a number"),
        ("sum(revenue) ^ 2", 14, "found `^`"),
        ("summ(revenue)", 1, "not a function"),
        ("sum(cost / sum(cost))", 12, "can't stand within"),
        ("sum(region)", 5, "not a numeric field"),
        ("sum(\"cost)", 5, "quote is never closed"),
        ("sum(2023)", 1, "needs a field"),
        ("(1 + 2)", 1, "aggregates nothing"),
    ] {
        let error = parse(text, Some(&fields())).unwrap_err();
        let pointer = format!("at character {place} of the formula\n    {text}\n    {}^", " ".repeat(place - 1));
        assert!(error.message().contains(words) && error.message().ends_with(&pointer), "{error}");
    }
    let nested = |call: &str, depth| format!("sum({}cost{})", call.repeat(depth), ")".repeat(depth));
    for text in [nested("(", 400), nested("abs(", 12), "count()+".repeat(200)] {
        assert_eq!(parse(&text, None).unwrap_err().kind(), crate::ErrorKind::Limit);
    }
}

#[test]
fn a_plan_asks_for_each_part_once() {
    assert_eq!(parts("(sum(revenue) - sum(cost)) / sum(revenue)"), ["sum_revenue", "sum_cost"]);
    assert_eq!(parts("average(cost) / count()"), ["average_cost", "count_values_cost", "count"]);
    assert_eq!(parts("sum(revenue / cost)"), ["sum(revenue / cost)", "min(abs(cost) + 0 * revenue)"]);
    // The older form keeps its meaning, whatever its field is called.
    assert_eq!("sum:Amount (USD)".parse::<Aggregation>().unwrap(), Aggregation::sum("Amount (USD)"));
    let long = |last: &str| parts(&format!("sum({}{last})", "revenue + ".repeat(9))).remove(0);
    assert!(long("cost").len() <= 63 && long("cost") != long("revenue"));
}

#[test]
fn results_get_the_formulas_value_from_its_parts() {
    let csv = "region,sum_revenue,sum_cost\nA,200,150\nB,0,5\nC,10,\nD,1000000.1,1000000\n";
    let values = |formula| {
        let results = Results::new(Rows::from_csv(csv).unwrap()).checked(&plan(formula)).unwrap();
        results.checked(&plan(formula)).unwrap().rows("main").unwrap().numbers("it").unwrap()
    };
    assert_eq!(values("sum(revenue) - sum(cost)"), [Some(50.0), Some(-5.0), None, Some(0.1)]);
    assert_eq!(values("sum(cost) / sum(revenue)")[..3], [Some(0.75), None, None]);
    assert_eq!(values("coalesce(sum(cost) / sum(revenue), -1)")[..3], [Some(0.75), Some(-1.0), Some(-1.0)]);
}

#[test]
fn only_linear_formulas_add_up() {
    let adds_up = |text| parse(text, None).unwrap().is_linear(Function::adds_up);
    assert!(["sum(a * b)", "2 * (sum(a) - count()) / 3", "-coalesce(sum(a), 0)"].into_iter().all(adds_up));
    assert!(!["sum(a) + 1", "1 / sum(a)", "sum(a) * sum(b)", "abs(sum(a))", "max(a)"].into_iter().any(adds_up));
}
