using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;

namespace FeasibilityService.Api.Json;

/// <summary>
/// Goes through a body that the serializer refused, which stops at its first fault. Reports every unknown or repeated member
/// and every value of the wrong kind, and copies the rest.
/// </summary>
internal ref struct ShapeChecker
{
    private readonly ReadOnlySpan<byte> _json;
    private readonly Utf8JsonWriter _copy;
    private readonly Faults _faults;
    private Utf8JsonReader _reader;

    private ShapeChecker(ReadOnlySpan<byte> json, Utf8JsonWriter copy, Faults faults)
    {
        _json = json;
        _copy = copy;
        _faults = faults;
        _reader = new Utf8JsonReader(json);
    }

    /// <exception cref="JsonException">The text is not JSON at all.</exception>
    public static ReadOnlySpan<byte> SoundPartOf(ReadOnlySpan<byte> json, JsonTypeInfo contract, Faults faults, Place place)
    {
        var buffer = new ArrayBufferWriter<byte>(json.Length + 16);
        using (var copy = new Utf8JsonWriter(buffer))
        {
            var checker = new ShapeChecker(json, copy, faults);
            checker._reader.Read();
            if (!checker.Accepts(contract, place))
                faults.ThrowIfAny();
            checker.Copy(contract, place);
            checker._reader.Read();
        }

        return buffer.WrittenSpan;
    }

    /// <summary>Whether the value at the reader is of the contract's kind. If not, it is reported and passed over.</summary>
    private bool Accepts(JsonTypeInfo contract, Place place)
    {
        var token = _reader.TokenType;
        var sound = contract.Kind switch
        {
            JsonTypeInfoKind.None => token is not (JsonTokenType.StartObject or JsonTokenType.StartArray) && Converts(contract),
            JsonTypeInfoKind.Enumerable => token is JsonTokenType.StartArray or JsonTokenType.Null,
            _ => token == JsonTokenType.StartObject || (token == JsonTokenType.Null && _reader.CurrentDepth > 0),
        };
        if (sound)
            return true;

        var found = token switch
        {
            JsonTokenType.StartObject => "An object",
            JsonTokenType.StartArray => "A list",
            _ => Faults.Quote(Encoding.UTF8.GetString(_reader.ValueSpan[..Math.Min(400, _reader.ValueSpan.Length)])),
        };
        _faults.AddUnreadable(place, $"{found} is not {Expectations.Of(contract.Type)}.");
        _reader.Skip();
        return false;
    }

    private readonly bool Converts(JsonTypeInfo contract)
    {
        try
        {
            JsonSerializer.Deserialize(RawValue(), contract);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private readonly ReadOnlySpan<byte> RawValue() => _json[(int)_reader.TokenStartIndex..(int)_reader.BytesConsumed];

    private void Copy(JsonTypeInfo contract, Place place)
    {
        if (_reader.TokenType == JsonTokenType.StartArray)
            CopyList(contract.Options.GetTypeInfo(contract.ElementType!), place);
        else if (_reader.TokenType == JsonTokenType.StartObject)
            CopyObject(contract, place);
        else
            _copy.WriteRawValue(RawValue(), skipInputValidation: true);
    }

    private void CopyList(JsonTypeInfo item, Place list)
    {
        _copy.WriteStartArray();
        for (var index = 0; _reader.Read() && _reader.TokenType != JsonTokenType.EndArray; index++)
        {
            if (Accepts(item, list.At(index)))
                Copy(item, list.At(index));
            else if (!item.Type.IsValueType)
                _copy.WriteNullValue();
        }

        _copy.WriteEndArray();
    }

    private void CopyObject(JsonTypeInfo contract, Place place)
    {
        _copy.WriteStartObject();
        var seen = new HashSet<string>();
        while (_reader.Read() && _reader.TokenType != JsonTokenType.EndObject)
        {
            var (name, type) = Member(contract, place);
            var member = place[name];
            _reader.Read();
            if (type is null || !seen.Add(name))
            {
                _faults.Add(member, type is null
                    ? UnknownMembers.Describe(name, contract.Properties.Select(p => p.Name), _faults.Suggestions)
                    : $"{Faults.Quote(name)} is given twice. Give it once.");
                _reader.Skip();
            }
            else if (contract.Options.GetTypeInfo(type) is var value && Accepts(value, member))
            {
                _copy.WritePropertyName(name);
                Copy(value, member);
            }
        }

        _copy.WriteEndObject();
    }

    /// <summary>The member's name as the contract spells it, and its type, which is null if there is no such member.</summary>
    private readonly (string Name, Type? Type) Member(JsonTypeInfo contract, Place place)
    {
        string name;
        try
        {
            name = _reader.ValueSpan.Length <= 1000
                ? _reader.GetString()!
                : throw _faults.Fatal(place, "A member's name is longer than 1000 bytes.");
        }
        catch (InvalidOperationException)
        {
            throw _faults.Fatal(place, "A member's name is not valid UTF-8. Send the body in UTF-8.");
        }

        if (contract.Kind == JsonTypeInfoKind.Dictionary)
            return (name, contract.ElementType);
        return contract.Properties.FirstOrDefault(p => p.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known
            ? (known.Name, known.PropertyType)
            : (name, null);
    }
}
