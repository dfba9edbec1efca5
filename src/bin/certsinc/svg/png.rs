//! A plotters backend that paints pixels, with a font that is built into the program.

use std::io;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};
use tiny_skia::{FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};
use ttf_parser::{Face, OutlineBuilder};

type Painted = Result<(), DrawingErrorKind<io::Error>>;

/// Paints on a pixmap that has `scale` pixels to a unit of the drawing.
pub struct Painter<'a> {
    pixmap: &'a mut Pixmap,
    scale: f32,
    font: Face<'static>,
}

impl<'a> Painter<'a> {
    pub fn new(pixmap: &'a mut Pixmap, scale: f32) -> Self {
        let font = Face::parse(dejavu::sans_condensed::regular(), 0);
        Self {
            pixmap,
            scale,
            font: font.expect("the built-in font is well formed"),
        }
    }

    /// Strokes the path with a pen of this `width`, or else fills it.
    fn paint(
        &mut self,
        path: PathBuilder,
        colour: BackendColor,
        width: Option<u32>,
        place: Transform,
    ) -> Painted {
        let Some(path) = path.finish() else {
            return Ok(());
        };
        let (red, green, blue) = colour.rgb;
        let mut paint = Paint::default();
        paint.set_color_rgba8(red, green, blue, (colour.alpha * 255.0).round() as u8);
        let place = place.post_scale(self.scale, self.scale);
        let pixmap = &mut *self.pixmap;
        if let Some(width) = width {
            let pen = Stroke {
                width: width as f32,
                line_join: LineJoin::Round,
                ..Stroke::default()
            };
            pixmap.stroke_path(&path, &paint, &pen, place, None);
        } else {
            pixmap.fill_path(&path, &paint, FillRule::Winding, place, None);
        }
        Ok(())
    }

    fn shape(&mut self, path: PathBuilder, style: &impl BackendStyle, fill: bool) -> Painted {
        let width = (!fill).then(|| style.stroke_width());
        self.paint(path, style.color(), width, Transform::identity())
    }
}

fn through(points: impl IntoIterator<Item = BackendCoord>) -> PathBuilder {
    let mut path = PathBuilder::new();
    for (x, y) in points {
        if path.is_empty() {
            path.move_to(x as f32, y as f32);
        } else {
            path.line_to(x as f32, y as f32);
        }
    }
    path
}

impl DrawingBackend for Painter<'_> {
    type ErrorType = io::Error;

    fn get_size(&self) -> (u32, u32) {
        let units = |pixels: u32| (pixels as f32 / self.scale) as u32;
        (units(self.pixmap.width()), units(self.pixmap.height()))
    }

    fn ensure_prepared(&mut self) -> Painted {
        Ok(())
    }

    fn present(&mut self) -> Painted {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Painted {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Painted {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        (left, top): BackendCoord,
        (right, bottom): BackendCoord,
        style: &S,
        fill: bool,
    ) -> Painted {
        let mut path = through([(left, top), (right, top), (right, bottom), (left, bottom)]);
        path.close();
        self.shape(path, style, fill)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> Painted {
        self.shape(through(points), style, false)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Painted {
        let mut path = PathBuilder::new();
        path.push_circle(x as f32, y as f32, radius as f32);
        self.shape(path, style, fill)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Painted {
        self.shape(through(corners), style, true)
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        (x, y): BackendCoord,
    ) -> Painted {
        let mut pen = Pen::default();
        for character in text.chars() {
            // Glyph 0 is the box that stands for a missing one.
            let glyph = self.font.glyph_index(character).unwrap_or_default();
            self.font.outline_glyph(glyph, &mut pen);
            pen.x += f32::from(self.font.glyph_hor_advance(glyph).unwrap_or(0));
        }
        // The size and the baselines are those that plotters gives to text in SVG.
        let em = f32::from(self.font.units_per_em());
        let size = style.size() as f32 / 1.24 / em;
        let left = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => -pen.x / 2.0,
            HPos::Right => -pen.x,
        };
        let drop = match style.anchor().v_pos {
            VPos::Top => 0.76,
            VPos::Center => 0.27,
            VPos::Bottom => -0.27,
        };
        let degrees = match style.transform() {
            FontTransform::Rotate90 => 90.0,
            FontTransform::Rotate180 => 180.0,
            FontTransform::Rotate270 => 270.0,
            _ => 0.0,
        };
        let place = Transform::from_translate(left, -drop * em)
            .post_scale(size, -size)
            .post_rotate(degrees)
            .post_translate(x as f32, y as f32);
        self.paint(pen.path, style.color(), None, place)
    }
}

/// Joins the outlines of glyphs, each moved right by `x`.
#[derive(Default)]
struct Pen {
    path: PathBuilder,
    x: f32,
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.x + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.x + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.x + x1, y1, self.x + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let left = self.x;
        self.path
            .cubic_to(left + x1, y1, left + x2, y2, left + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
