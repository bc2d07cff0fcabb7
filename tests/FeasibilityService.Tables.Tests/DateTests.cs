using System.Globalization;

namespace FeasibilityService.Tables.Tests;

public sealed class DateTests
{
    private const string FirstWeek = "2027-01-04..2027-01-10";

    [Theory]
    [InlineData("back", "2027-W01|2027W1|W01/2027|KW 1/27|KW01 2027|CW 01-2027", FirstWeek)]
    [InlineData("back", "Week 1, 2027|2027-S01|Semana 1 2027|2027年第1周|1. KW 2027", FirstWeek)]
    [InlineData("back in week", "202701|1/2027|2027-01|01.2027", FirstWeek)]
    [InlineData("back", "2026-W53", "2026-12-28..2027-01-03")]
    [InlineData("back", "2027-W01-3|2027W013|6 de enero de 2027|Mi, 06.01.2027|6 janv. 2027|2027年1月6号", "2027-01-06")]
    public void Weeks_and_days_have_many_spellings(string heading, string cells, string expected) => Assert.All(cells.Split('|'), cell =>
    {
        var library = new Library($"book;{heading}\nEmma;{cell}\n");

        Assert.Equal(expected, library.Spans(Library.Back));
        Assert.Empty(library.Findings.Warnings);
    });

    [Fact]
    public void Each_day_lies_in_the_week_that_the_calendar_gives_it()
    {
        var days = Enumerable.Range(0, 900).Select(i => new DateTime(2020, 12, 20).AddDays(5 * i)).ToList();
        var rows = days.Select(day => $"Emma;{ISOWeek.GetYear(day)}-W{ISOWeek.GetWeekOfYear(day):00}\n");

        var weeks = new Library($"book;back\n{string.Concat(rows)}").Values(Library.Back);

        Assert.Equal(days.Count, weeks.Count);
        foreach (var (day, week) in days.Zip(weeks))
            Assert.InRange(DateOnly.FromDateTime(day), week.Value.First, week.Value.Last);
    }

    [Theory]
    [InlineData("2027-W53")]
    [InlineData("2027-W00")]
    [InlineData("9999-W52")]
    [InlineData("1")]
    public void A_week_that_does_not_exist_is_a_fault(string cell) =>
        Assert.Contains("is not a date", Assert.Single(new Library($"book;back\nEmma;{cell}\n").Findings.Faults).Message);

    [Fact]
    public void A_week_without_its_year_is_the_nearest_and_is_warned_of()
    {
        var library = new Library("book;back\nEmma;KW 52\nEmma;KW 1\n");

        Assert.Equal($"2026-12-21..2026-12-27 {FirstWeek}", library.Spans(Library.Back));
        Assert.Contains("without a year", Assert.Single(library.Findings.Warnings).Message);
    }

    [Theory]
    [InlineData("lent", "25/01/2027", "2027-02-03")]
    [InlineData("lent", "01/25/2027", "2027-03-02")]
    [InlineData("printed", "25/01/2027", "2027-02-03")]
    public void Another_column_settles_day_and_month_even_if_it_is_not_read(string heading, string other, string expected) =>
        Assert.Equal(expected, new Library($"book;back;{heading}\nEmma;03/02/2027;{other}\n").Spans(Library.Back));

    [Fact]
    public void Columns_that_disagree_settle_nothing()
    {
        var library = new Library("book;back;lent;printed\nEmma;03/02/2027;25/01/2027;01/25/2027\n");

        Assert.Contains("ambiguous", Assert.Single(library.Findings.Faults).Message);
    }

    [Theory]
    [InlineData("04/01/2027;13/01/2027", "2027-01-04 2027-01-13")]
    [InlineData("4-Jan;Dec 28", "2027-01-04 2026-12-28")]
    [InlineData("1/4;1/13", "2027-01-04 2027-01-13")]
    [InlineData("Mo 04.01.;Di 05.01.", "2027-01-04 2027-01-05")]
    [InlineData("1月4日(月);1月5日(火)", "2027-01-04 2027-01-05")]
    [InlineData("46391;46392", "2027-01-04 2027-01-05")]
    [InlineData("Jan 2027;2027-02", "2027-01-01..2027-01-31 2027-02-01..2027-02-28")]
    [InlineData("1月;Feb-27", "2027-01-01..2027-01-31 2027-02-01..2027-02-28")]
    public void The_headings_of_a_grid_are_dates_of_its_records(string headings, string expected)
    {
        var library = new Library($"book;{headings};Total\nEmma;2;3;5\nUlysses;0;-;0\n");

        Assert.Equal(expected, library.Spans(Library.Back));
        Assert.Equal([2, 3], library.Values(Library.Copies));
    }

    [Fact]
    public void A_fault_in_a_grid_has_its_own_cell()
    {
        var faults = new Library("book;01/02/2027;02/02/2027\nEmma;2;many\n").Findings.Faults;

        Assert.Equal(
            ["loans, row 2, column C (02/02/2027)", "loans, row 1, column B (01/02/2027)"], faults.Select(fault => fault.Place.ToString()));
    }
}
