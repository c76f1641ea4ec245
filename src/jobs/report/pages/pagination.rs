//! Deals pieces out to pages, and gives those that can stretch their heights. It knows only lengths.

/// What a piece asks of a page.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Need {
    pub least: f64,
    pub usual: f64,
    pub most: f64,
    /// It is dropped at the top of a page.
    pub space_above: f64,
    /// What it adds at the top of a page, as a table's row does its header.
    pub restart: f64,
    pub keeps_with_next: bool,
    pub starts_page: bool,
    /// Whether it belongs to the block of the piece before it.
    pub goes_on: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Place {
    pub page: usize,
    pub top: f64,
    pub height: f64,
}

/// Keeps a rounding error from pushing out what there is room for.
const SLACK: f64 = 0.01;

impl Need {
    pub(super) fn of(height: f64) -> Self {
        Self { least: height, usual: height, most: height, ..Self::default() }
    }
}

pub(super) fn paginate(needs: &[Need], room: f64) -> Vec<Place> {
    let (mut places, mut rest, mut page) = (Vec::new(), needs, 0);
    while !rest.is_empty() {
        let (now, later) = rest.split_at(count_on_page(rest, room));
        let is_full = later.first().is_some_and(|next| !next.starts_page);
        let mut top = 0.0;
        for (index, (need, height)) in now.iter().zip(heights(now, room, is_full)).enumerate() {
            let (space, height) = if index == 0 { (0.0, height + need.restart) } else { (need.space_above, height) };
            places.push(Place { page, top: top + space, height });
            top += space + height;
        }
        (rest, page) = (later, page + 1);
    }
    places
}

/// The height of pieces that start a page.
fn total(needs: &[Need], height: impl Fn(usize, &Need) -> f64) -> f64 {
    let with_space = |(index, need)| height(index, need) + if index == 0 { need.restart } else { need.space_above };
    needs.iter().enumerate().map(with_space).sum()
}

/// At least one.
fn count_on_page(needs: &[Need], room: f64) -> usize {
    // No more than these could fit, which keeps a long table from being summed for every page.
    let mut sum = 0.0;
    let is_in_reach = |(index, need): &(usize, &Need)| {
        sum += need.least;
        *index == 0 || (!need.starts_page && sum <= room + SLACK)
    };
    let reach = needs.iter().enumerate().take_while(is_in_reach).count();
    let fits = |end: usize, squeezed_from: usize| {
        let height = |index, need: &Need| if index < squeezed_from { need.usual } else { need.least };
        end <= reach && total(&needs[..end], height) <= room + SLACK
    };
    let goes_on = |at: usize| needs.get(at).filter(|next| !next.starts_page);
    let mut count = 0;
    while count < reach {
        let mut kept = count + 1;
        while kept <= reach && needs[kept - 1].keeps_with_next && goes_on(kept).is_some() {
            kept += 1;
        }
        let mut whole = kept;
        while whole <= reach && goes_on(whole).is_some_and(|next| next.goes_on || needs[whole - 1].keeps_with_next) {
            whole += 1;
        }
        // Charts are squeezed for a whole block, and not for a few more of its lines.
        match (fits(whole, 0), fits(kept, count)) {
            (true, _) => count = whole,
            (_, true) => count = kept,
            _ if count > 0 => return count,
            // What can't be kept together on any page breaks where this one ends.
            _ => return (1..=reach).take_while(|end| fits(*end, 0)).last().unwrap_or(1),
        }
    }
    count
}

/// A page that `is_full` is filled to its foot, as far as its pieces stretch.
fn heights(needs: &[Need], room: f64, is_full: bool) -> impl Iterator<Item = f64> {
    let spare = room - total(needs, |_, need| need.usual);
    let far = move |need: &Need| match (spare < 0.0, is_full) {
        (true, _) => need.least - need.usual,
        (_, true) => need.most - need.usual,
        _ => 0.0,
    };
    let reach: f64 = needs.iter().map(far).sum();
    let share = if reach == 0.0 { 0.0 } else { (spare / reach).clamp(0.0, 1.0) };
    needs.iter().map(move |need| need.usual + (share * far(need)).floor())
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHART: Need = Need { least: 200.0, usual: 300.0, most: 400.0, ..LINE };
    const LINE: Need = Need {
        least: 20.0,
        usual: 20.0,
        most: 20.0,
        space_above: 0.0,
        restart: 0.0,
        keeps_with_next: false,
        starts_page: false,
        goes_on: false,
    };

    fn dealt(needs: &[Need], room: f64) -> Vec<(usize, f64)> {
        paginate(needs, room).into_iter().map(|place| (place.page, place.height)).collect()
    }

    #[test]
    fn charts_shrink_to_share_a_page_and_stretch_to_fill_it() {
        assert_eq!(dealt(&[CHART; 3], 750.0), [(0, 250.0); 3]);
        assert_eq!(dealt(&[CHART, CHART, Need::of(500.0), CHART], 700.0)[..3], [(0, 350.0), (0, 350.0), (1, 500.0)]);
        assert_eq!(dealt(&[CHART, Need { starts_page: true, ..CHART }], 700.0), [(0, 300.0), (1, 300.0)]);
    }

    #[test]
    fn a_heading_goes_with_what_follows_it() {
        let heading = Need { keeps_with_next: true, ..LINE };
        assert_eq!(dealt(&[Need::of(90.0), heading, Need::of(30.0)], 120.0), [(0, 90.0), (1, 20.0), (1, 30.0)]);
        assert_eq!(dealt(&[heading; 3], 40.0), [(0, 20.0), (0, 20.0), (1, 20.0)]);
    }

    #[test]
    fn a_long_table_squeezes_no_chart_and_repeats_its_header() {
        let mut needs = vec![CHART, LINE];
        needs.extend([Need { goes_on: true, restart: 30.0, ..LINE }; 11]);
        let places = dealt(&needs, 400.0);
        assert_eq!((places[0], places[5], places[6]), ((0, 300.0), (0, 20.0), (1, 50.0)));
        assert_eq!(dealt(&needs[..8], 400.0)[0], (0, 260.0));
    }
}
