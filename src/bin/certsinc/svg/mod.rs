//! Pictures: panels of labelled series, drawn by plotters as SVG or PNG.

mod axis;
mod png;

use std::path::Path;

use certsinc::Map;
use certsinc::rug::Float;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::failure::{Failure, Outcome};
pub use axis::Axis;
use axis::Scale;

/// Colours that stay distinct under the common kinds of colour blindness (Okabe and Ito).
pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const RED: RGBColor = RGBColor(213, 94, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);

/// The colour that stands for a map in every picture.
pub fn colour_of(map: Map) -> RGBColor {
    if map == Map::Asinh { RED } else { BLUE }
}

const FONT: &str = "sans-serif";
const WIDTH: i32 = 800;
/// plotters rounds to whole units, so a pixel is this many of them and curves stay smooth.
const PX: i32 = 4;
const TEXT: i32 = 16 * PX;

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Solid,
    Dashed,
    Dotted,
    /// A dot at each point.
    Marks,
    /// The polygon through the points, filled.
    Region,
}

/// Points with a line in the legend. A point that is not finite leaves a gap.
pub struct Series {
    label: String,
    style: Style,
    colour: RGBColor,
    points: Vec<(f64, f64)>,
}

/// A pair of axes with what is drawn on them.
pub struct Panel {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

impl Panel {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            series: Vec::new(),
        }
    }

    /// Adds a series on top of the others. With an empty label it stays out of the legend.
    pub fn add(
        &mut self,
        label: impl Into<String>,
        style: Style,
        colour: RGBColor,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        self.series.push(Series {
            label: label.into(),
            style,
            colour,
            points: points.into_iter().collect(),
        });
    }
}

/// The coordinate of |x| on a logarithmic axis.
pub fn log10(x: &Float) -> f64 {
    Float::with_val(53, &*x.as_abs()).log10().to_f64()
}

/// The help for a flag that names a picture.
pub const HELP: &str =
    "The picture: PNG if the name ends in .png, and otherwise SVG; - is standard output";

/// Writes the panels, one below the other: as PNG if the file's name says so, and otherwise as SVG.
pub fn save(path: &Path, panels: &[Panel]) -> Outcome {
    const OTHER_FORMATS: [&str; 9] = [
        "pdf", "eps", "ps", "jpg", "jpeg", "gif", "bmp", "tiff", "webp",
    ];
    let height = (420 * panels.len() as i32).max(520);
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if OTHER_FORMATS.iter().any(|other| extension == *other) {
        return Err(Failure::bad_input(format!(
            "cannot write {}: pictures are SVG or PNG; end the name in .svg or .png",
            path.display()
        )));
    }
    if extension == "png" {
        // Two pixels to one of the SVG keep the text sharp on dense screens and in print.
        let pixmap = tiny_skia::Pixmap::new(2 * WIDTH as u32, 2 * height as u32);
        let mut pixmap = pixmap.ok_or_else(|| undrawn("it is too large"))?;
        draw_all(png::Painter::new(&mut pixmap, 2.0 / PX as f32), panels).map_err(undrawn)?;
        return crate::files::write_bytes(path, &pixmap.encode_png().map_err(undrawn)?);
    }
    let mut text = String::new();
    let size = ((WIDTH * PX) as u32, (height * PX) as u32);
    draw_all(SVGBackend::with_string(&mut text, size), panels).map_err(undrawn)?;
    let dimensions = |px: i32| format!("width=\"{}\" height=\"{}\"", WIDTH * px, height * px);
    crate::files::write_whole(path, &text.replacen(&dimensions(PX), &dimensions(1), 1))
}

fn undrawn(cause: impl std::fmt::Display) -> Failure {
    Failure::undecided(format!("cannot draw the picture: {cause}"))
}

trait Backend: DrawingBackend<ErrorType = std::io::Error> {}
impl<B: DrawingBackend<ErrorType = std::io::Error>> Backend for B {}

type Area<B> = DrawingArea<B, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn draw_all(backend: impl Backend, panels: &[Panel]) -> Drawn {
    let root = backend.into_drawing_area();
    root.fill(&WHITE)?;
    let areas = root.split_evenly((panels.len(), 1));
    areas.iter().zip(panels).try_for_each(|(a, p)| draw(a, p))?;
    root.present()
}

fn draw(area: &Area<impl Backend>, panel: &Panel) -> Drawn {
    let points = || panel.series.iter().flat_map(|series| &series.points);
    let x = panel.x.fit(points().map(|point| point.0));
    let y = panel.y.fit(points().filter(|p| x.holds(p.0)).map(|p| p.1));
    let (upper, lower) = area.split_vertically(area.dim_in_pixel().1 - legend_height(panel));
    let mut chart = ChartBuilder::on(&upper)
        .caption(one_line(&panel.title), (FONT, 20 * PX))
        .margin(12 * PX)
        .margin_right(30 * PX)
        .x_label_area_size(48 * PX)
        .y_label_area_size(84 * PX)
        .build_cartesian_2d(x, y)?;
    chart
        .configure_mesh()
        .x_desc(one_line(&panel.x.label))
        .y_desc(one_line(&panel.y.label))
        .label_style((FONT, TEXT))
        .axis_desc_style((FONT, 18 * PX))
        .bold_line_style(BLACK.mix(0.1).stroke_width(PX as u32))
        .axis_style(BLACK.stroke_width(PX as u32))
        .set_all_tick_mark_size(5 * PX)
        .draw()?;
    for series in &panel.series {
        for run in visible_runs(series, &x, &y) {
            let mut pixels: Vec<_> = run.iter().map(|point| chart.backend_coord(point)).collect();
            let (left, top) = area.get_base_pixel();
            pixels.iter_mut().for_each(|p| *p = (p.0 - left, p.1 - top));
            if series.style == Style::Marks {
                pixels.sort_unstable();
            }
            pixels.dedup();
            stroke(area, series, pixels)?;
        }
    }
    draw_legend(&lower, panel)
}

/// The stretches of a series that can be drawn. A region is pressed into the frame instead.
fn visible_runs<'a>(
    series: &'a Series,
    x: &'a Scale,
    y: &'a Scale,
) -> impl Iterator<Item = &'a [(f64, f64)]> {
    let hidden = |&(u, v): &(f64, f64)| match series.style {
        Style::Region => u.is_nan() || v.is_nan(),
        _ => !(x.holds(u) && y.holds(v)),
    };
    series.points.split(hidden).filter(|run| !run.is_empty())
}

fn stroke(area: &Area<impl Backend>, series: &Series, pixels: Vec<(i32, i32)>) -> Drawn {
    let (pen, fill) = (
        series.colour.stroke_width(2 * PX as u32),
        series.colour.filled(),
    );
    match series.style {
        Style::Region => area.draw(&Polygon::new(pixels, series.colour.mix(0.22).filled())),
        style if style == Style::Marks || pixels.len() == 1 => {
            let dot = |pixel| area.draw(&Circle::new(pixel, 3 * PX, fill));
            pixels.into_iter().try_for_each(dot)
        }
        Style::Dashed => area.draw(&DashedPathElement::new(pixels, 9 * PX, 6 * PX, pen)),
        Style::Dotted => area.draw(&DashedPathElement::new(pixels, 3 * PX, 4 * PX, pen)),
        _ => area.draw(&PathElement::new(pixels, pen)),
    }
}

const LEGEND_COLUMNS: usize = 3;
const LEGEND_LINE: i32 = 22;

fn labelled(panel: &Panel) -> Vec<&Series> {
    let series = panel.series.iter();
    series.filter(|series| !series.label.is_empty()).collect()
}

fn legend_height(panel: &Panel) -> u32 {
    labelled(panel).len().div_ceil(LEGEND_COLUMNS) as u32 * (LEGEND_LINE * PX) as u32
        + 8 * PX as u32
}

/// The legend stands below the frame, where it hides no data.
fn draw_legend(area: &Area<impl Backend>, panel: &Panel) -> Drawn {
    let entries = labelled(panel);
    let lines = entries.len().div_ceil(LEGEND_COLUMNS);
    let columns = entries.len().div_ceil(lines.max(1));
    for (index, series) in entries.into_iter().enumerate() {
        let x = 96 + 230 * (index % columns) as i32;
        let y = 8 + LEGEND_LINE * (index / columns) as i32;
        let key = match series.style {
            Style::Marks => vec![(x + 13, y)],
            Style::Region => vec![(x, y - 6), (x + 26, y - 6), (x + 26, y + 6), (x, y + 6)],
            _ => vec![(x, y), (x + 26, y)],
        };
        stroke(
            area,
            series,
            key.iter().map(|(x, y)| (x * PX, y * PX)).collect(),
        )?;
        area.draw(&Text::new(
            one_line(&series.label),
            ((x + 34) * PX, (y - 6) * PX),
            (FONT, TEXT),
        ))?;
    }
    Ok(())
}

/// The text on one line that fits the picture, without the characters that XML forbids.
fn one_line(text: &str) -> String {
    const LONGEST: usize = 84;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut line: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        line.push('…');
    }
    line
}
