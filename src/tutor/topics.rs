//! The templates of each topic's practice problems.

#[derive(Debug)]
pub struct Topic {
    pub name: &'static str,
    /// Templates from easy to hard, as alternatives split by `;`. `A`, `B` and `C` are
    /// coefficients, `N` and `M` exponents, and `S` is `sin` or `cos`. A command is split by `|`
    /// instead, and in it a letter is the same number each time, so that `[A*A]` can be worked out.
    pub(super) levels: [&'static str; 5],
}

/// The rules of differentiation. A topic added here would change the questions of a mixed quiz.
pub(super) static RULES: &[Topic] = &[
    Topic {
        name: "power",
        levels: [
            "x^N; A*x^N",
            "A*x^N + B*x + C; A*x^N - B*x^M; x^N - A*x^M + B",
            "A/x^N; A*sqrt(x) + B; x^N + A/x",
            "A*x^(N/7) - B*x; A*x^N - B/x^M + C; A/sqrt(x) + x^N",
            "A*sqrt(x) - B/x^N + C*x^M; A*x^(-N/7) + B*cbrt(x)",
        ],
    },
    Topic {
        name: "product",
        levels: [
            "x*S(x); x^N*e^x",
            "x^N*S(x); x^N*ln(x); (A*x + B)*e^x",
            "(x^N + A)*(B*x - C); A*e^x*S(x); sqrt(x)*S(x)",
            "(A*x^N - B)*ln(x); x^N*tan(x) + A*x; (x^N + A*x)*S(x)",
            "x^N*e^x*S(x); A*x*ln(x)*S(x)",
        ],
    },
    Topic {
        name: "quotient",
        levels: [
            "x/(x + A); (x - A)/(x + B)",
            "(A*x + B)/(x^2 + C); x^N/(A*x - B)",
            "S(x)/x^N; e^x/(x + A); ln(x)/x^N",
            "(x^N - A)/(x^M + B); S(x)/(A + cos(x))",
            "x*e^x/(x^2 + A); (e^x - A)/(e^x + B); sqrt(x)/(A*x + B)",
        ],
    },
    Topic {
        name: "chain",
        levels: [
            "(A*x + B)^N; S(A*x); e^(A*x)",
            "(x^N + A)^M; S(x^N); sqrt(A*x + B)",
            "ln(x^2 + A); S(x)^N; e^(A*x^N - B)",
            "sqrt(A*x^2 + B); A/(x^N + B)^M; e^(S(A*x))",
            "S(A*x + B)^N; ln(A + S(x^N)); sqrt(A + e^(B*x))",
        ],
    },
    Topic {
        name: "trig",
        levels: [
            "A*S(x); A*sin(x) - B*cos(x)",
            "A*tan(x) + B*x; A*cot(x) - S(x); A*sec(x)",
            "A*cos(B*x); tan(A*x); csc(A*x)",
            "sin(A*x)*cos(B*x); atan(A*x); asin(x/A)",
            "tan(x^N)^M; cot(A*x)*x^N; sec(A*x)^N",
        ],
    },
    Topic {
        name: "exp-log",
        levels: [
            "A*e^x + B; A*ln(x) - B*x",
            "A^x; e^(A*x) + ln(x); log(A, x)",
            "ln(A*x + B); A^(B*x); A*e^(-x^2)",
            "x^N*A^x; ln(x)^N; e^(A*x)*ln(x)",
            "x^(A*x); ln(e^(A*x) + B); A^(x^N)*x",
        ],
    },
    Topic {
        name: "partial",
        levels: [
            "A*x^N + B*y^M; A*x*y + B*y",
            "A*x^N*y^M; x^N*y + A*x*y^M",
            "x^N*S(y) + A*y; e^(A*x*y); y*ln(x) + x*y^N",
            "S(x^N*y); ln(x^2 + A*y^2); x/(x + A*y)",
            "x*e^(A*x*y); sqrt(A*x^2 + B*y^2); x*y/(x^2 + A*y^2)",
        ],
    },
];

pub(super) static APPLICATIONS: &[Topic] = &[
    Topic {
        name: "higher",
        levels: [
            ":diff A*x^[N+2] - B*x^2, x, 2 | :diff x^[N+1] + A*x, x, 2",
            ":diff S(A*x), x, 2 | :diff e^(A*x), x, 3 | :diff A/x, x, 2",
            ":diff x*e^(A*x), x, 2 | :diff ln(A*x + B), x, 2 | :diff (A*x + B)^[N+1], x, 2",
            ":diff x^N*ln(x), x, 2 | :diff x*S(A*x), x, 2 | :diff sqrt(A*x + B), x, 2",
            ":diff x/(x + A), x, 3 | :diff e^(-A*x^2), x, 2 | :diff e^x*S(A*x), x, 2",
        ],
    },
    Topic {
        name: "implicit",
        levels: [
            ":implicit x^2 + y^2 = [A*A], y, x | :implicit A*x^2 + B*y^2 = C, y, x",
            ":implicit x^N + y^M = A, y, x | :implicit x*y = A, y, x | :implicit y^N = A*x + B, y, x",
            ":implicit x^2 + A*x*y + y^2 = B, y, x | :implicit x^2*y + y^3 = A, y, x",
            ":implicit x^3 + y^3 = A*x*y, y, x | :implicit S(y) + A*y = x^N, y, x",
            ":implicit S(x*y) = A*x, y, x | :implicit e^(x*y) = A*x + y, y, x",
        ],
    },
    Topic {
        name: "tables",
        levels: [
            ":unknown f, g; f'(N) = A; g'(N) = -B; :eval diff(C*f(x) + g(x), x), x=N",
            ":unknown f, g; f(N) = A; f'(N) = B; g(N) = C; g'(N) = -M; :eval diff(f(x)*g(x), x), x=N",
            ":unknown f, g; f(N) = A; f'(N) = -B; g(N) = M; g'(N) = C; :eval diff(f(x)/g(x), x), x=N",
            ":unknown f, g; g(N) = M; g'(N) = A; f'(N) = B; f'(M) = C; :eval diff(f(g(x)), x), x=N",
            ":unknown f; f(N) = A; f'(N) = B; :eval diff(x*f(x)^2, x), x=N | :unknown f; f'(N) = A; f'([N*N]) = B; :eval diff(f(x^2), x), x=N",
        ],
    },
    Topic {
        name: "limits",
        levels: [
            ":limit x^2 + A*x - B, x=N | :limit (x + A)/(x + B), x=N",
            ":limit (x^2 - [A*A])/(x - A), x=A | :limit (x^2 + [A+B]*x + [A*B])/(x + A), x=-A",
            ":limit (A*x^N + B)/(C*x^N - x), x=inf | :limit sin(A*x)/(B*x), x=0",
            ":limit (sqrt(x + [A*A]) - A)/x, x=0 | :limit (e^(A*x) - 1)/sin(B*x), x=0",
            ":limit (1 - cos(A*x))/x^2, x=0 | :limit (1 + A/x)^x, x=inf | :limit sqrt(x^2 + A*x) - x, x=inf",
        ],
    },
    Topic {
        name: "tangents",
        levels: [
            ":tangent x^2 + A, x=N | :tangent A*x^2, x=N",
            ":tangent x^3 - A*x, x=N | :tangent A/x, x=N",
            ":tangent A*sqrt(x), x=[N*N] | :tangent A*e^(B*x), x=0",
            ":tangent x/(x + A), x=N | :tangent A*x*ln(x) + B, x=1",
            ":tangent x^2 + y^2 = [A*A+B*B], x=A, y=B | :tangent (x^2 + A)*e^(B*x), x=0",
        ],
    },
    Topic {
        name: "critical",
        levels: [
            ":critical x^2 - [2*A]*x + B | :critical B + [2*A]*x - x^2",
            ":critical x^3 - [3*A*A]*x | :critical x^3 + [3*A]*x^2 + B",
            ":critical x + [A*A]/x | :critical x^4 - [2*A*A]*x^2",
            ":critical x^N*e^(-A*x) | :critical x/(x^2 + [A*A])",
            ":critical x^N*(x - A)^2 | :critical x*sqrt(A - x) | :critical ln(x)/x^N",
        ],
    },
];

/// The rest of a course. These are not in a worksheet on `all`, whose questions a seed has fixed.
pub(super) static FURTHER: &[Topic] = &[
    Topic {
        name: "continuity",
        levels: [
            ":continuous (x + A)/(x - B) | :continuous A/(x + B)^2",
            ":continuous (x^2 - [A*A])/(x - A) | :continuous abs(x - A)/(x - A)",
            ":continuous (x - A)/(x^2 - [A+B]*x + [A*B]) | :continuous cases(x^2 if x < N, A*x + 1 otherwise), x=N",
            ":continuous cases(k*x + A if x < N, x^2 otherwise) | :continuous cases(k*x^2 if x <= N, A*x + k otherwise)",
            ":continuous cases(A if x < 0, a*x + b if x < N, x^2 otherwise) | :continuous sin(A*x)/(x^2 - B*x)",
        ],
    },
    Topic {
        name: "differentiability",
        levels: [
            ":differentiable abs(x - A) | :differentiable B - abs(x + A)",
            ":differentiable abs(x^2 - [A*A]) | :differentiable cbrt(x - A)",
            ":differentiable (x + A)^(2/3) | :differentiable x*abs(x - A)",
            ":differentiable cases(x^2 if x < N, [2*N]*x - [N*N] otherwise), x=N | :differentiable cases(x^2 if x < N, N*x otherwise), x=N",
            ":differentiable cases(a*x + b if x < N, A*x^2 otherwise) | :differentiable cases(a*x^2 + b if x < 1, A/x otherwise)",
        ],
    },
    Topic {
        name: "delta",
        levels: [
            ":delta A*x + B, x=N, 0.1 | :delta B - A*x, x=N, 0.01",
            ":delta A*x - B, x=N | :delta x/A + B, x=N",
            ":delta sqrt(x), x=[N*N], 0.1 | :delta 1/x, x=N, 0.1",
            ":delta x^2 + A, x=N | :delta x^2 - A*x, x=1",
            ":delta A/x, x=N | :delta sqrt(x + [A*A]), x=0",
        ],
    },
    Topic {
        name: "secants",
        levels: [
            ":secant x^2, x=1..N | :secant A*x^2, x=0..N",
            ":secant x^2 - A*x, x=1..N | :secant x^3 + A, x=0..N",
            ":secant A/x, x=1..N | :secant sqrt(x), x=1..[N*N]",
            ":secant x/(x + A), x=0..N | :secant 2^x, x=0..N",
            ":secant A*sin(x), x=0..pi/2 | :secant A*ln(x), x=1..e",
        ],
    },
    Topic {
        name: "normals",
        levels: [
            ":normal x^2 + A, x=N | :normal A*x^2, x=1",
            ":normal A/x, x=N | :normal sqrt(x), x=[N*N]",
            ":normal A*e^(B*x), x=0 | :normal A*ln(x), x=1",
            ":normal x^2 + y^2 = [A*A+B*B], x=A, y=B | :normal x*y = [A*B], x=A, y=B",
            ":normal (t^2, t^3), t=N | :normal (A*cos(t), B*sin(t)), t=pi/4",
        ],
    },
    Topic {
        name: "motion",
        levels: [
            ":motion A*t^2 + B*t | :motion A*t^3 - B*t",
            ":motion t^3 - A*t^2, t=N | :motion A*sqrt(t), t=[N*N]",
            ":motion t^2 - [2*N]*t, t=0..[N+A] | :motion [2*N]*t - t^2, t=0..[N+A]",
            ":motion t^3 - [3*N*N]*t, t=0..[N+1] | :motion A*sin(t), t=0..pi",
            ":motion 2*t^3 - [3*N+3]*t^2 + [6*N]*t, t=0..[N+1] | :motion t/(t^2 + [N*N]), t=0..[2*N]",
        ],
    },
    Topic {
        name: "estimates",
        levels: [
            ":approx x^N, x=1, 1.0A | :approx x^2, x=A, A.1",
            ":approx sqrt(x), x=[A*A], [A*A].N | :approx 1/x, x=1, 1.0A",
            ":approx e^(N*x), x=0, 0.0A | :approx ln(x), x=1, 1.0A",
            ":approx cbrt(x), x=[N*N*N], [N*N*N].3 | :approx cos(x), x=0, 0.N, 2",
            ":approx ln(x), x=1, 1.N, 2 | :approx x^N*y^M, x=1, y=1, (1.0A, 0.9B)",
        ],
    },
    Topic {
        name: "differentials",
        levels: [
            ":differential A*x^N + B*x | :differential x^N - A",
            ":differential x*S(A*x) | :differential sqrt(A + x^2)",
            ":differential x^3, x=A, dx=0.N | :differential pi*r^2, r=A, dr=0.0N",
            ":differential x^N*y^M | :differential x*e^(A*y)",
            ":differential pi*r^2*h, r=N, h=A, dr=0.1, dh=0.M | :eval x*y, x=A±0.N, y=B±0.M",
        ],
    },
    Topic {
        name: "mean-value",
        levels: [
            ":mvt x^2 + A*x, x=0..[2*N] | :mvt x^2 - [2*A]*x, x=0..[2*A]",
            ":mvt sqrt(x), x=0..[N*N] | :mvt A/x, x=1..[N*N]",
            ":mvt abs(x - N), x=0..[N+A] | :mvt A/x, x=-1..N",
            ":mvt x^3 - A*x, x=0..N | :mvt x + A/x, x=1..[N*N]",
            ":mvt A*ln(x), x=1..N | :mvt x^(2/3), x=-1..[N*N*N]",
        ],
    },
    Topic {
        name: "surfaces",
        levels: [
            ":limit (x^2 - y^2)/(x - y), x=A, y=A | :limit (x + A*y)/(x*y), x=1, y=N",
            ":limit A*x*y/(x^2 + y^2), x=0, y=0 | :limit A*x^2*y/(x^2 + y^2), x=0, y=0",
            ":tangent A*x^2 + B*y^2, x=1, y=N | :tangent x*y^2, x=A, y=N",
            ":tangent x^2 + y^2 + z^2 = [A*A+B*B+C*C], (A, B, C) | :tangent x*y*z = [A*B*N], (A, B, N)",
            ":directional x^2*y, x=N, y=A | :taylor e^(A*x)*cos(N*y), x=0, y=0, 2",
        ],
    },
];
