//! Least squares by Gram–Schmidt, one column at a time.

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Columns A = QR.
#[derive(Default)]
pub(super) struct Basis {
    q: Vec<Vec<f64>>,
    /// The columns of R⁻¹, down to the diagonal.
    inverse: Vec<Vec<f64>>,
}

impl Basis {
    /// The part of `vector` that the columns cannot give, and its coordinates along Q.
    pub(super) fn split(&self, mut vector: Vec<f64>) -> (Vec<f64>, Vec<f64>) {
        let mut along = vec![0.0; self.q.len()];
        // The second pass removes what rounding left of the first.
        for _ in 0..2 {
            for (q, along) in self.q.iter().zip(&mut along) {
                let part = dot(q, &vector);
                vector.iter_mut().zip(q).for_each(|(v, q)| *v -= part * q);
                *along += part;
            }
        }
        (vector, along)
    }

    /// R⁻¹·`along`.
    fn undo(&self, along: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; along.len()];
        for (column, part) in self.inverse.iter().zip(along) {
            x.iter_mut()
                .zip(column)
                .for_each(|(x, entry)| *x += entry * part);
        }
        x
    }

    pub(super) fn push(&mut self, column: Vec<f64>) {
        let (rest, along) = self.split(column);
        let norm = dot(&rest, &rest).sqrt();
        let above = self.undo(&along).into_iter().map(|x| -x / norm);
        self.inverse.push(above.chain([1.0 / norm]).collect());
        self.q.push(rest.iter().map(|x| x / norm).collect());
    }

    /// The multiples of the columns that come nearest `target`. Each has the spread that errors of
    /// size 1 in the target give it.
    pub(super) fn solve(&self, target: Vec<f64>) -> Vec<(f64, f64)> {
        let spread = |i: usize| {
            self.inverse[i..]
                .iter()
                .map(|column| column[i].powi(2))
                .sum::<f64>()
                .sqrt()
        };
        let x = self.undo(&self.split(target).1);
        x.into_iter()
            .enumerate()
            .map(|(i, x)| (x, spread(i)))
            .collect()
    }
}
