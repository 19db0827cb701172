//! `--html`: one page of plots and tables.

use std::error::Error;

use landin_frontend::cps::Style;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::measure::Point;
use super::{Series, tables};
use crate::commands::cost::Figure;
use crate::commands::html::{self, escape};

const SIZE: (u32, u32) = (400, 260);
const FONT: (&str, u32) = ("sans-serif", 15);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

pub fn page(all: &[Series]) -> String {
    let mut body = String::new();
    for series in all {
        body += &format!("<h2>{}</h2>\n", escape(&series.file));
        if series.points.len() > 1 {
            body += &legend(&series.points[0]);
        }
        body.extend(series.figures().filter_map(|figure| plot(series, figure)));
        for section in tables::sections(series) {
            body += &format!("<p>{}</p>\n", escape(&section.caption));
            body += &html::table(&section.table);
        }
    }
    html::page("Direct style against CPS", &body)
}

/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
fn colour(style: Style) -> RGBColor {
    match style {
        Style::Direct => RGBColor(0, 114, 178),
        Style::Naive => RGBColor(213, 94, 0),
        Style::OnePass => RGBColor(0, 158, 115),
        Style::Compact => RGBColor(204, 121, 167),
    }
}

fn legend(point: &Point) -> String {
    let entries = point.measurements.iter().map(|m| {
        let (RGBColor(r, g, b), name) = (colour(m.way.style), m.way.style.name());
        format!("<span style=\"color: rgb({r} {g} {b})\">●</span> {name} &emsp;")
    });
    format!("<p>{} Both axes are logarithmic; zero is left out.</p>\n", entries.collect::<String>())
}

/// Nothing if the figure is zero throughout.
fn plot(series: &Series, figure: &Figure) -> Option<String> {
    let measurements = series.points.iter().flat_map(|point| &point.measurements);
    let most = measurements.filter_map(|m| (figure.of)(&m.cost)).max().filter(|&most| most > 0)?;
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    let drawn = match &series.points[..] {
        [point] => bars(&area, point, figure, most as f64),
        points => lines(&area, series.swept.as_deref().unwrap_or_default(), points, figure),
    };
    drop(area);
    drawn.ok().map(|()| svg)
}

fn frame<'a, 'b>(area: &'a Area<'b>, figure: &Figure) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(figure.heading, ("sans-serif", 19)).margin(10).margin_right(25);
    builder.x_label_area_size(40).y_label_area_size(85);
    builder
}

fn bars(area: &Area, point: &Point, figure: &Figure, most: f64) -> Drawn {
    let styles = &point.measurements;
    // Fractions of a count would round to the same label.
    let top = (most * 1.05).max(5.0);
    let mut chart =
        frame(area, figure).build_cartesian_2d((0..styles.len() - 1).into_segmented(), 0.0..top)?;
    let name = |segment: &SegmentValue<usize>| match segment {
        SegmentValue::CenterOf(index) => {
            styles.get(*index).map_or("", |m| m.way.style.name()).into()
        }
        _ => String::new(),
    };
    let amount = |y: &f64| figure.unit.text(*y as u64);
    let mut mesh = chart.configure_mesh();
    mesh.disable_x_mesh().max_light_lines(0).y_labels(6).label_style(FONT);
    mesh.x_label_formatter(&name).y_label_formatter(&amount).draw()?;
    chart.draw_series(styles.iter().enumerate().map(|(index, m)| {
        let height = (figure.of)(&m.cost).unwrap_or_default() as f64;
        let corners = [(SegmentValue::Exact(index), 0.0), (SegmentValue::Exact(index + 1), height)];
        let mut bar = Rectangle::new(corners, colour(m.way.style).filled());
        bar.set_margin(0, 0, 8, 8);
        bar
    }))?;
    Ok(())
}

/// On logarithmic axes, where the slope of a line is the power of its growth.
fn lines(area: &Area, name: &str, points: &[Point], figure: &Figure) -> Drawn {
    let line = |style: usize| {
        let places = points.iter().filter_map(|point| {
            let y = (figure.of)(&point.measurements[style].cost)? as f64;
            Some((point.size.as_ref()?.amount, y)).filter(|&(x, y)| x > 0.0 && y > 0.0)
        });
        let mut places: Vec<_> = places.collect();
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        places
    };
    let lines: Vec<_> = (0..points[0].measurements.len()).map(line).collect();
    let range = |axis: fn(&(f64, f64)) -> f64, margin: f64| {
        let all = lines.iter().flatten().map(axis);
        let extremes = all.clone().reduce(f64::min).zip(all.reduce(f64::max));
        extremes.map(|(least, most)| least / margin..most * margin).ok_or("nothing to plot")
    };
    let (xs, ys) = (range(|place| place.0, 1.1)?, range(|place| place.1, 3.2)?);
    let ys = ys.start.max(0.9)..ys.end;
    let sizes = points.iter().filter_map(|point| Some(point.size.as_ref()?.amount));
    let xs = xs.clone().log_scale().with_key_points(sizes.filter(|x| xs.contains(x)).collect());
    let mut chart = frame(area, figure).build_cartesian_2d(xs, ys.log_scale())?;
    let amount = |y: &f64| figure.unit.text(y.round() as u64);
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).y_labels(8).label_style(FONT).x_desc(name);
    mesh.x_label_formatter(&|x| x.to_string()).y_label_formatter(&amount).draw()?;
    for (places, m) in lines.into_iter().zip(&points[0].measurements) {
        let pen = colour(m.way.style).filled().stroke_width(2);
        chart.draw_series(LineSeries::new(places, pen).point_size(3))?;
    }
    Ok(())
}
