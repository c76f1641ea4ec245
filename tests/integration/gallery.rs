//! The pictures in the docs are made from the specs in `examples/`. `STILLPLOT_ACCEPT=1 cargo test gallery` renews them.

use std::fmt::Write;
use std::fs;

use stillplot::golden::Golden;
use stillplot::strategy::Strategies;
use stillplot::theme::Theme;
use stillplot::{FigureView, Fonts, Input, Overrides, PngCompression, Renderer};

use crate::support::repo;

const INTRODUCTION: &str = "# Gallery

Every picture here is drawn from the spec that it links to, and a test keeps it current.
";

fn examples() -> Vec<String> {
    let names = fs::read_dir(repo("examples")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names.filter_map(|name| name.strip_suffix(".toml").map(String::from)).collect();
    names.sort();
    names
}

fn view(example: &str, theme: Option<Theme>) -> FigureView {
    let mut overrides = Overrides::default();
    overrides.theme = theme;
    Input::from_file(repo(&format!("examples/{example}.toml"))).unwrap().build(&overrides).unwrap()
}

fn picture(example: &str, image: &str) -> String {
    let title = view(example, None).figure.layout.title.text.unwrap_or_else(|| example.to_owned());
    format!("[![{}](images/{image}.png)](../examples/{example}.toml)", title.replace(['[', ']', '|'], ""))
}

fn page(strategies: &[&str], others: &[String]) -> String {
    let mut page =
        format!("{INTRODUCTION}\n## The charts, in the light and dark themes\n\n| | Light | Dark |\n|---|---|---|\n");
    for name in strategies {
        writeln!(page, "| `{name}` | {} | {} |", picture(name, name), picture(name, &format!("{name}-dark"))).unwrap();
    }
    page += "\n## Options, themes and languages\n\n| | |\n|---|---|\n";
    for pair in others.chunks(2) {
        let cells: Vec<_> = pair.iter().map(|name| format!("`{name}`<br>{}", picture(name, name))).collect();
        writeln!(page, "| {} |", cells.join(" | ")).unwrap();
    }
    page
}

#[cfg(all(feature = "3d", feature = "tex"))]
#[test]
fn the_plotly_figures_are_shown_as_they_are_drawn_now() {
    let renderer = Renderer::with_fonts(Fonts::bundled()).png_compression(PngCompression::Smallest).strict(true);
    let golden = Golden::new(repo("docs/images/figures")).renderer(renderer);
    let mut overrides = Overrides::default();
    overrides.fit = true;
    for name in ["contour", "surface", "globe"] {
        let figure = Input::from_file(repo(&format!("examples/figures/{name}.json"))).unwrap();
        golden.assert(name, &figure.build(&overrides).unwrap());
    }
}

#[test]
fn the_gallery_shows_every_example_as_it_is_drawn_now() {
    let all = Strategies::default();
    let strategies: Vec<_> = all.iter().map(|strategy| strategy.name()).collect();
    let others: Vec<_> = examples().into_iter().filter(|name| !strategies.contains(&name.as_str())).collect();
    let renderer = Renderer::with_fonts(Fonts::bundled()).png_compression(PngCompression::Smallest);
    let golden = Golden::new(repo("docs/images")).renderer(renderer);

    let mut pictures: Vec<_> = examples().into_iter().map(|name| (view(&name, None), name)).collect();
    pictures.extend(strategies.iter().map(|name| (view(name, Some(Theme::dark())), format!("{name}-dark"))));
    pictures.iter().for_each(|(view, name)| golden.assert(name, view));
    assert_eq!(golden.unused(pictures.iter().map(|(_, name)| name.as_str())).unwrap(), [] as [std::path::PathBuf; 0]);

    #[cfg(feature = "pdf")]
    {
        let statements = stillplot::report::ReportSpec::from_file(repo("examples/reports/statement.toml")).unwrap();
        let statement = statements.results(Some("customer")).unwrap()[2].build().unwrap();
        let renderer = Renderer::with_fonts(Fonts::bundled()).png_compression(PngCompression::Smallest).scale(1.5);
        Golden::new(repo("docs/images/reports")).renderer(renderer).assert_report("statement", &statement);
    }

    let (path, page) = (repo("docs/gallery.md"), page(&strategies, &others));
    if std::env::var_os("STILLPLOT_ACCEPT").is_some() {
        fs::write(&path, &page).unwrap();
    }
    assert_eq!(fs::read_to_string(path).unwrap(), page);
}
