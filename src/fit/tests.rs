use serde_json::{Value, json};

use super::collision::Footprint;
use crate::figure::{Figure, FigureView, OrAuto, Orientation, OverlayRole};
use crate::testing;

struct Fitted {
    figure: Figure,
    size: (f64, f64),
    /// Each label's lines, joined by spaces.
    texts: Vec<String>,
    warnings: Vec<String>,
}

/// Also checks that every label is on the canvas, large enough and clear of the others.
#[track_caller]
fn fitted(figure: Value) -> Fitted {
    fitted_view(testing::view(figure))
}

#[track_caller]
fn fitted_view(mut view: FigureView) -> Fitted {
    let renderer = testing::renderer();
    view.fit = true;
    let drawing = renderer.draw(&view).unwrap();
    let labels = testing::labels(&drawing.scene);
    let words = |line: &crate::graphics::text::Line| line.runs.iter().map(|run| run.text.as_str()).collect::<String>();
    let text =
        |label: &&crate::graphics::scene::Label| label.block.lines.iter().map(words).collect::<Vec<_>>().join(" ");
    let shown: Vec<_> = labels.iter().filter_map(|label| Some((text(label), Footprint::of(label)?))).collect();
    for (index, (text, footprint)) in shown.iter().enumerate() {
        assert!(!footprint.is_off(drawing.scene.size) && !footprint.is_too_small(), "{text}: {footprint:?}");
        let collision = shown[..index].iter().find(|(_, other)| other.overlaps(footprint));
        assert!(collision.is_none(), "{text} overlaps {collision:?}");
    }
    Fitted {
        figure: drawing.figure().clone(),
        size: drawing.size(),
        texts: shown.into_iter().map(|(text, _)| text).collect(),
        warnings: drawing.warnings().iter().map(ToString::to_string).collect(),
    }
}

impl Fitted {
    #[track_caller]
    fn shows<S: AsRef<str>>(self, texts: &[S]) -> Self {
        for text in texts.iter().map(AsRef::as_ref) {
            assert!(self.texts.iter().any(|shown| shown == text), "no `{text}` in {:?}", self.texts);
        }
        self
    }

    #[track_caller]
    fn warns(self, words: &[&str]) -> Self {
        assert_eq!(self.warnings.len(), words.len(), "{:?}", self.warnings);
        assert!(self.warnings.iter().zip(words).all(|(warning, word)| warning.contains(word)), "{:?}", self.warnings);
        self
    }

    fn plot_shares(&self) -> (f64, f64) {
        let margin = &self.figure.layout.margin;
        let share = |a: Option<f64>, b: Option<f64>, side: f64| 1.0 - (a.unwrap() + b.unwrap()) / side;
        (share(margin.l, margin.r, self.size.0), share(margin.t, margin.b, self.size.1))
    }
}

fn names(count: usize, words: &str) -> Vec<String> {
    (0..count).map(|index| format!("{words} {index}")).collect()
}

fn bars(names: &[impl serde::Serialize], mut layout: Value) -> Value {
    layout["margin"] = json!({"l": 20, "r": 20, "t": 20, "b": 20});
    json!({"data": [{"type": "bar", "x": names, "y": (1..=names.len()).collect::<Vec<_>>()}], "layout": layout})
}

#[test]
fn values_above_bars_keep_one_size_or_stand_upright() {
    let style = |count: usize| {
        let texts: Vec<String> = (0..count).map(|index| format!("{}", 7u64.pow(index as u32 % 9))).collect();
        let mut figure = bars(&names(count, "n"), json!({"width": 700, "height": 500}));
        (figure["data"][0]["text"], figure["data"][0]["textposition"]) = (json!(texts), json!("outside"));
        figure["data"][0]["y"][8] = json!(-3);
        let chart = fitted(figure).warns(&[]).shows(&texts);
        let crate::figure::Trace::Bar(bar) = &chart.figure.data[0] else { unreachable!() };
        (bar.style.labels.outsidetextfont.size.as_ref().and_then(|size| size.get(0).copied()), bar.style.textangle)
    };
    assert_eq!(style(9), (None, None));
    assert!(matches!(style(13), (Some(9.0..12.0), None)), "{:?}", style(13));
    assert_eq!(style(27), (Some(12.0), Some(OrAuto::Given(-90.0))));
}

fn lines(names: &[String], layout: Value) -> Value {
    json!({"data": names.iter().map(|name| json!({"name": name, "y": [1, 2]})).collect::<Vec<_>>(), "layout": layout})
}

#[test]
fn months_are_shortened_rather_than_slanted() {
    let months: Vec<_> =
        "January February March April May June July August September October November December".split(' ').collect();
    let chart = fitted(bars(&months, json!({}))).shows(&["Jan", "Sep", "Dec"]).warns(&[]);
    assert_eq!(chart.figure.layout.xaxis.get(1).unwrap().labels.tickangle, Some(OrAuto::Given(0.0)));
    fitted(bars(&months[..4], json!({}))).shows(&months[..4]);
}

#[test]
fn long_names_keep_every_word_and_half_the_canvas() {
    let names = names(12, "Subscription laboratory industrial domestic warehouse");
    let chart = fitted(bars(&names, json!({}))).shows(&names).warns(&[]);
    assert!(chart.plot_shares().0 >= 0.5 && chart.plot_shares().1 >= 0.5, "{:?}", chart.plot_shares());
}

#[test]
fn many_names_grow_a_free_canvas_and_are_thinned_on_a_fixed_one() {
    let names = names(150, "Item");
    assert!(fitted(bars(&names, json!({}))).shows(&names).warns(&[]).size.0 > 2000.0);
    let fixed = fitted(bars(&names, json!({"width": 700, "height": 500}))).shows(&["Item 0"]).warns(&["of its 150"]);
    assert_eq!(fixed.size, (700.0, 500.0));
}

#[test]
fn names_that_look_like_numbers_keep_their_places() {
    let codes: Vec<_> = (0..90).rev().map(|code| code.to_string()).collect();
    let chart = fitted(bars(&codes, json!({"width": 300, "xaxis": {"type": "category"}})));
    assert_eq!(chart.texts.iter().find(|text| codes[..60].contains(text)).unwrap(), "89");
}

#[test]
fn a_long_title_is_wrapped_whole() {
    let title = "Industrial maintenance logistics licensing packaging insurance northern seasonal overnight domestic";
    let layout = json!({"width": 400, "title": {"text": title, "subtitle": {"text": title.to_lowercase()}}});
    fitted(bars(&["a", "b"], layout)).shows(&[title, &title.to_lowercase()]).warns(&[]);
}

#[test]
fn an_endless_title_on_a_fixed_canvas_is_cut_with_a_warning() {
    let layout = json!({"width": 300, "height": 200, "title": {"text": "word ".repeat(300)}});
    assert!(fitted(bars(&["a", "b"], layout)).warns(&["title"]).texts.iter().any(|text| text.ends_with('…')));
}

#[test]
fn a_short_legend_is_a_row_and_a_long_one_shows_every_entry() {
    let orientation = |chart: &Fitted| chart.figure.layout.legend.get(1).unwrap().orientation;
    assert_eq!(orientation(&fitted(lines(&names(3, "Line"), json!({})))), Some(Orientation::Horizontal));
    assert_eq!(orientation(&fitted(lines(&names(12, "Line"), json!({})))), Some(Orientation::Vertical));
    for names in [names(60, "Northern region"), names(4, "Seasonal insurance ".repeat(5).trim_end())] {
        let chart = fitted(lines(&names, json!({}))).shows(&names).warns(&[]);
        assert!(chart.plot_shares().0 >= 0.5 && chart.plot_shares().1 >= 0.49, "{:?}", chart.plot_shares());
    }
}

#[test]
fn a_legend_within_the_plot_stays_there() {
    let chart = fitted(lines(&names(2, "Line"), json!({"legend": {"x": 0.1, "y": 0.9}})));
    let legend = chart.figure.layout.legend.get(1).unwrap();
    assert_eq!((legend.x, legend.y), (Some(0.1), Some(0.9)));
}

#[test]
fn labels_too_small_for_their_sectors_are_left_out_with_a_warning() {
    let (labels, values) = (names(8, "Slice"), [900, 1, 1, 1, 1, 1, 1, 1]);
    let pie = json!({"type": "pie", "labels": labels, "values": values, "textposition": "inside"});
    fitted(json!({"data": [pie]})).shows(&labels).shows(&["99.2%"]).warns(&["7 labels"]);
    let sunburst = json!({"type": "sunburst", "labels": labels, "values": values, "parents": vec![""; 8]});
    fitted(json!({"data": [sunburst]})).shows(&["Slice 0"]).warns(&["7 labels"]);
}

#[test]
fn a_heat_map_s_values_shrink_together_or_go_together() {
    let heatmap = |columns: usize| {
        let z = vec![vec![1234; columns]; 3];
        json!({"data": [{"type": "heatmap", "z": z, "texttemplate": "%{z}", "textfont": {"size": 14}, "showscale": false}]})
    };
    let count = |chart: Fitted| chart.texts.iter().filter(|text| *text == "1234").count();
    assert_eq!(count(fitted(heatmap(18)).warns(&[])), 54);
    assert_eq!(count(fitted(heatmap(60)).warns(&["values are left out"])), 0);
}

#[test]
fn dates_on_a_narrow_axis_are_fewer_and_level() {
    let trace = json!({"x": ["2020-01-01", "2023-06-01"], "y": [1, 2]});
    let chart = fitted(json!({"data": [trace], "layout": {"width": 260, "xaxis": {"tickformat": "%B %Y"}}})).warns(&[]);
    assert!(chart.texts.iter().any(|text| text.starts_with("January")), "{:?}", chart.texts);
}

#[test]
fn notes_at_one_place_make_way_for_each_other() {
    let note = |text| json!({"text": text, "x": 0.5, "y": 1.5, "showarrow": false});
    fitted(lines(&names(1, "Line"), json!({"annotations": [note("First"), note("Second")]})))
        .shows(&["First", "Second"])
        .warns(&[]);
}

#[test]
fn legends_that_stay_where_they_are_get_room_beside_the_plot() {
    let mut two = lines(&names(2, "A rather long name"), json!({"showlegend": true, "legend2": {"y": 0.3}}));
    two["data"][1]["legend"] = "legend2".into();
    let on_canvas = lines(&names(2, "A rather long name"), json!({"legend": {"xref": "container", "x": 0.7}}));
    for figure in [two, on_canvas] {
        let chart = fitted(figure).shows(&names(2, "A rather long name")).warns(&[]);
        assert!(chart.figure.layout.margin.r.unwrap() > 170.0, "{:?}", chart.figure.layout.margin);
    }
}

#[test]
fn a_colour_bar_on_the_canvas_leaves_the_plot_its_room() {
    let trace = json!({"type": "heatmap", "z": [[1, 2]], "colorbar": {"xref": "container", "x": 1}});
    let chart = fitted(json!({"data": [trace]})).warns(&[]);
    assert!(chart.size.0 == 700.0 && chart.plot_shares().0 > 0.7, "{:?}", chart.plot_shares());
}

#[test]
fn names_round_a_circle_are_wrapped_and_thinned() {
    let circle = |names: &[String]| json!({"data": [{"type": "barpolar", "theta": names, "r": vec![1; names.len()]}]});
    let long = names(6, "Seasonal overnight insurance of the north");
    assert_eq!(fitted(circle(&long)).shows(&long).warns(&[]).size, (700.0, 500.0));
    fitted(circle(&names(90, "Item"))).shows(&["Item 0"]).warns(&["round the circle"]);
}

#[test]
fn a_short_axis_keeps_two_numbers_and_its_title_s_word() {
    let xaxis = json!({"domain": [0, 0.14], "range": [1950, 2010]});
    let layout = json!({"xaxis": xaxis, "yaxis": {"domain": [0, 0.12], "title": {"text": "lifeExp"}}, "height": 500});
    let chart = fitted(json!({"data": [{"x": [1952, 2007], "y": [35, 65]}], "layout": layout})).shows(&["lifeExp"]);
    assert!(chart.texts.iter().filter(|text| text.len() == 4).count() >= 2, "{:?}", chart.texts);
}

/// Plots in a row, each with the same names along its axis.
fn panels(count: usize, names: &[String], mut layout: Value) -> Value {
    let mut data = Vec::new();
    for at in 0..count {
        let number = if at == 0 { String::new() } else { (at + 1).to_string() };
        let domain = [at as f64, at as f64 + 0.9].map(|end| end / count as f64);
        layout[format!("xaxis{number}")] = json!({"domain": domain});
        data.push(json!({"type": "bar", "x": names, "y": vec![1; names.len()], "xaxis": format!("x{number}")}));
    }
    layout["showlegend"] = false.into();
    json!({"data": data, "layout": layout})
}

#[test]
fn plots_in_a_row_grow_the_canvas_once_between_them() {
    let names = names(20, "Item");
    let width = fitted(panels(4, &names, json!({}))).shows(&names).warns(&[]).size.0;
    // 80 vertical names of 12 px take 17.3 px each, on nine tenths of the plot.
    assert!((1500.0..1900.0).contains(&width), "{width}");
}

#[test]
fn the_names_of_rows_grow_the_canvas_and_never_move() {
    let rows = names(50, "Row");
    let note = |(at, name)| {
        let y = f64::from(at) / 49.0;
        json!({"text": name, "xref": "paper", "yref": "paper", "x": 1, "y": y, "xanchor": "left", "yanchor": "middle", "showarrow": false})
    };
    let notes: Vec<_> = (0_u32..).zip(&rows).map(note).collect();
    fitted(lines(&names(1, "Line"), json!({"annotations": notes}))).shows(&rows).warns(&[]);
    let fixed =
        fitted(lines(&names(1, "Line"), json!({"annotations": notes, "height": 400}))).warns(&["more are left"]);
    assert!(fixed.figure.layout.annotations.iter().all(|note| note.yshift.is_none()));
}

#[test]
fn a_legend_that_would_hide_the_plot_leaves_it() {
    let names = names(30, "Northern region");
    fitted(lines(&names, json!({"legend": {"x": 0.1, "y": 0.9}}))).shows(&names).warns(&[]);
}

#[test]
fn slices_whose_names_are_cut_alike_stay_apart() {
    let labels = names(30, "Seasonal overnight insurance of the northern region and its islands");
    let pie = json!({"type": "pie", "labels": labels, "values": vec![1; 30], "textinfo": "none"});
    let chart =
        fitted(json!({"data": [pie], "layout": {"width": 320, "height": 240}})).warns(&["of its 30", "cut short"]);
    assert!(chart.texts.iter().all(|text| text.ends_with('…')), "{:?}", chart.texts);
}

#[test]
fn a_title_too_large_for_a_pie_s_hole_is_left_out() {
    let pie = json!({"type": "pie", "values": [1, 2], "hole": 0.03, "title": {"text": "1,234,567"}});
    fitted(json!({"data": [pie]})).warns(&["own title"]);
}

/// `bars` under a horizontal guide's line and label.
fn guide_at(bars: Value, level: f64) -> FigureView {
    let mut view = testing::view(json!({"data": [bars], "layout": {
        "shapes": [{"type": "line", "xref": "x domain", "x0": 0, "x1": 1, "y0": level, "y1": level}],
        "annotations": [{
            "text": "Target", "showarrow": false, "xref": "x domain", "x": 0.1, "y": level, "yanchor": "bottom",
        }],
    }}));
    let layout = &mut view.figure.layout;
    (layout.shapes[0].role, layout.annotations[0].role) = (Some(OverlayRole::Guide), Some(OverlayRole::Guide));
    view
}

#[test]
fn a_guide_breaks_at_a_value_and_its_label_moves_off_it() {
    let bars = json!({"type": "bar", "y": [5, 1, 1, 1, 10], "text": ["five"], "textposition": "outside"});
    let chart = fitted_view(guide_at(bars, 5.3)).shows(&["five", "Target"]).warns(&[]);
    let end = |end: &Option<crate::figure::Datum>| end.as_ref().unwrap().as_number().unwrap();
    let [before, after] = &chart.figure.layout.shapes[..] else { panic!("{:?}", chart.figure.layout.shapes) };
    // The first of five bars has its middle a tenth of the way along.
    assert!((0.05..0.1).contains(&end(&before.x1)) && (0.1..0.15).contains(&end(&after.x0)));
    assert!(end(&chart.figure.layout.annotations[0].x) > 0.15);
}

#[test]
fn a_guides_label_leaves_a_plot_that_is_full_of_bars() {
    let chart = fitted_view(guide_at(json!({"type": "bar", "y": vec![9; 20]}), 4.0)).warns(&[]);
    let label = &chart.figure.layout.annotations[0];
    assert_eq!((label.x.clone(), label.xanchor), (Some(1.0.into()), Some(crate::figure::XAnchor::Left)));
}

#[test]
fn a_note_on_one_cell_costs_no_other_its_value() {
    let cells =
        json!({"type": "heatmap", "z": [[1, 2], [3, 4]], "text": [["a", "b"], ["c", "d"]], "texttemplate": "%{text}"});
    let layout = json!({"annotations": [{"text": "Here", "x": 0, "y": 1, "showarrow": false}]});
    fitted(json!({"data": [cells], "layout": layout})).shows(&["a", "b", "d", "Here"]).warns(&["1 label on marks is"]);
}

#[test]
fn a_legend_leaves_its_corner_only_if_it_hides_data() {
    let rising = |x: f64, xanchor: &str| {
        let legend = json!({"x": x, "xanchor": xanchor, "y": 0.98, "yanchor": "top"});
        fitted(lines(&names(2, "Line"), json!({"legend": legend})))
    };
    assert_eq!(rising(0.02, "left").warns(&[]).figure.layout.legend.get(1).unwrap().y, Some(0.98));
    assert!(rising(0.98, "right").warns(&["would hide data"]).figure.layout.legend.get(1).unwrap().y > Some(1.0));
}

#[test]
fn names_stand_back_from_a_value_that_sticks_out() {
    let bars = json!({
        "type": "bar", "orientation": "h", "y": ["Loss", "Gain"], "x": [-1, 20], "text": ["−$1,000,000", "20"],
        "textposition": "outside", "cliponaxis": false,
    });
    let layout = json!({"xaxis": {"range": [-2, 22]}});
    fitted(json!({"data": [bars], "layout": layout})).shows(&["−$1,000,000", "Loss"]).warns(&[]);
}

#[test]
fn panels_keep_one_grid_when_the_ticks_of_a_log_axis_thin_out() {
    let ticks = json!([1, 2, 5, 10, 20, 50, 100]);
    let axis = |more: Value| {
        let mut axis =
            json!({"type": "log", "range": [0, 2], "domain": [0, 0.15], "tickvals": ticks, "ticktext": ticks});
        axis.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        axis
    };
    let layout = json!({
        "xaxis": axis(json!({"showticklabels": false})), "xaxis2": axis(json!({"matches": "x", "anchor": "y2"})),
        "yaxis": {"domain": [0.6, 1]}, "yaxis2": {"domain": [0, 0.4]},
    });
    let data = json!([{"x": [1, 100], "y": [1, 2]}, {"x": [1, 100], "y": [1, 2], "xaxis": "x2", "yaxis": "y2"}]);
    let axes = fitted(json!({"data": data, "layout": layout})).figure.layout.xaxis;
    let kept = [1, 2].map(|number| axes.get(number).unwrap().marks.tickvals.as_ref().unwrap().to_numbers());
    assert_eq!(kept, [[1.0, 10.0, 100.0]; 2]);
}

#[test]
fn several_legends_grow_an_unsized_canvas_for_their_entries() {
    let names = names(40, "Line");
    let mut figure = lines(&names, json!({"legend2": {"x": -0.2, "xanchor": "right"}}));
    figure["data"][0]["legend"] = "legend2".into();
    assert!(fitted(figure).shows(&names).warns(&[]).size.1 > 39.0 * 19.0);
}

#[test]
fn a_map_with_only_a_zoom_is_centred_on_its_traces_and_fills_the_canvas() {
    let data = json!([{"type": "scattermap", "lon": [170, -160], "lat": [-10, 10]}]);
    let figure = |map: Value| json!({"data": data, "layout": {"map": map}});
    let unaimed = figure(json!({"style": "white-bg", "zoom": 3}));
    assert!(testing::warnings(unaimed.clone())[0].contains("no `center`"));
    let map = fitted(unaimed).warns(&[]);
    let center = &map.figure.layout.map.get(1).unwrap().center;
    assert!((center.lon.unwrap() + 175.0).abs() < 1e-9 && center.lat.unwrap().abs() < 1e-9, "{center:?}");
    assert!(map.plot_shares().0 > 0.85 && map.plot_shares().1 > 0.85);
    fitted(figure(json!({"style": "white-bg", "zoom": 3, "center": {"lon": 0}}))).warns(&["in view"]);
}

#[cfg(feature = "tex")]
#[test]
fn titles_make_way_for_wide_and_tall_formulas() {
    let wide = r"$\text{Temperature of the sample in the second chamber after annealing } T_0$";
    let tall = r"$\begin{pmatrix}a\\b\\c\\d\\e\\f\end{pmatrix}$";
    for (title, axis) in [(wide, wide), (tall, "x")] {
        let layout = json!({"width": 500, "height": 400, "title": {"text": title}, "xaxis": {"title": {"text": axis}}});
        fitted(bars(&["a"], layout)).shows(&[title, axis]).warns(&[]);
    }
}

#[cfg(all(feature = "tex", feature = "3d"))]
#[test]
fn formulas_are_set_where_plotly_shows_them_as_typed() {
    let layout = json!({"showlegend": false, "scene": {"xaxis": {"title": {"text": r"$\theta$"}}}});
    for trace in [
        json!({"type": "pie", "labels": [r"$\alpha$"], "values": [1], "textinfo": "label"}),
        json!({"type": "bar", "y": [1, 2], "text": ["$x^2$", "$5-$9"]}),
        json!({"type": "scatter3d", "x": [1, 2], "y": [1, 2], "z": [1, 2]}),
    ] {
        let mut view = testing::view(json!({"data": [trace], "layout": layout}));
        for fit in [false, true] {
            view.fit = fit;
            let scene = testing::renderer().draw(&view).unwrap().scene;
            let formulas = testing::labels(&scene).into_iter().filter(|label| label.block.has_formula());
            assert_eq!(formulas.count(), usize::from(fit), "{trace}");
        }
    }
}

#[cfg(feature = "3d")]
#[test]
fn a_small_scene_breaks_no_word_of_a_title_and_has_a_legible_swatch() {
    let trace =
        json!({"type": "scatter3d", "mode": "markers", "x": [1, 2], "y": [1, 2], "z": [1, 2], "marker": {"size": 2}});
    let scene = json!({"xaxis": {"title": {"text": "Concentration"}}});
    let figure = json!({"data": [trace], "layout": {"width": 300, "height": 240, "showlegend": true, "scene": scene}});
    let view = testing::view(figure.clone());
    let legends = |is_fitted| {
        let plot =
            crate::plot::resolve::resolve_again(&view.figure, &view.locale, &Default::default(), None, is_fitted);
        format!("{:?}", plot.unwrap().0.legends)
    };
    assert!(legends(false).contains("radius: 1.0") && legends(true).contains("radius: 4.0"));
    fitted(figure).shows(&["Concentration"]);
}

#[test]
fn a_label_on_a_map_stands_above_its_marker() {
    let trace = json!({"type": "scattermap", "lon": [0], "lat": [0], "text": ["Here"], "mode": "markers+text"});
    let layout = json!({"map": {"style": "white-bg", "zoom": 3}});
    let view = FigureView { fit: true, ..testing::view(json!({"data": [trace], "layout": layout})) };
    let scene = testing::renderer().draw(&view).unwrap().scene;
    assert!(testing::labels(&scene)[0].bounds().y1 < scene.size.height / 2.0);
}
