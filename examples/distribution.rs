//! The distribution function and the quantiles of a density that has no name.

use certsinc::{Formula, Integrator};

fn main() -> Result<(), certsinc::Error> {
    // It is singular at 0, has a kink at 2 and a slow tail, and is not normalised.
    let density = Formula::parse("exp(-abs(x-2)/(1+x))/(sqrt(x)*(1+x^2))")?;
    let integral = Integrator::new(&density).digits(25).antiderivative()?;
    let total = integral.total().expect("the density has a finite integral");
    println!("total mass    {total}");

    for x in ["0.01", "1", "2", "100"] {
        println!("P(X ≤ {x:<4})   {}", integral.eval(x)? / total);
    }
    let shares = ["0.025", "0.5", "0.975"];
    for (share, x) in shares.iter().zip(integral.quantiles(shares)?) {
        println!("x at {share:<5}    {x}");
    }
    Ok(())
}
