// "Grid traffic" reference workload on ns-3 (3.37) lr-wpan.
//
//   g++ -O2 -std=c++17 ns3_grid.cc -o ns3_grid -lns3-lr-wpan -lns3-spectrum -lns3-propagation
//   -lns3-mobility -lns3-network -lns3-core
//   ./ns3_grid COLS ROWS PERIOD DURATION SEED [RANGE=15] [sinr|destroy|path-loss] [stock|lists]
//
// "sinr" (default) is stock ns-3 reception. "destroy" also discards every frame
// that overlapped another audible frame at the receiver (unit-disk collisions).
// "path-loss" replaces the disk by log-distance loss at -25 dBm, and ignores
// signals from beyond RANGE.
// "stock" (default) is ns-3's own channel, which visits every node for every
// frame. "lists" swaps in a channel with precomputed neighbour lists: the same
// results, and the best a user willing to extend ns-3 could expect.
// Service latency runs from reaching the head of the MAC queue to
// MCPS-DATA.confirm; sojourn latency also includes the wait in the queue.

#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/error-model.h>
#include <ns3/lr-wpan-csmaca.h>
#include <ns3/lr-wpan-mac.h>
#include <ns3/lr-wpan-net-device.h>
#include <ns3/lr-wpan-phy.h>
#include <ns3/node.h>
#include <ns3/packet.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/random-variable-stream.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simulator.h>
#include <ns3/single-model-spectrum-channel.h>

#include <algorithm>
#include <cinttypes>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <queue>
#include <string>
#include <unordered_map>
#include <vector>

using namespace ns3;

namespace
{

constexpr double kSpacingM = 10;
constexpr double kPowerDbm = -25; // with path loss
constexpr double kLossAtOneMetreDb = 46.6777;
constexpr uint32_t kPayloadBytes = 50;
constexpr uint32_t kAckBytes = 5;
constexpr uint16_t kPanId = 0xabcd;
constexpr unsigned kMaxNodes = 0x7fff; // ns-3 treats 0x8000.. as multicast

struct Totals {
    uint64_t offered = 0, acked = 0, noAck = 0, accessFailure = 0, other = 0;
    uint64_t dataFrames = 0, ackFrames = 0;
    uint32_t dataBytes = 0;
    double serviceAcked = 0, serviceAll = 0, sojournAcked = 0; // seconds
} totals;

Time Airtime(Ptr<const Packet> psdu)
{
    return MicroSeconds(32 * (6 + psdu->GetSize()));
}

Mac16Address AddressOf(unsigned index)
{
    const uint8_t bytes[2] = {uint8_t((index + 1) >> 8), uint8_t(index + 1)};
    Mac16Address address;
    address.CopyFrom(bytes);
    return address;
}

// Corrupts a received frame if two audible frames overlapped while it was on air.
class DestroyBoth : public ErrorModel
{
  public:
    void Hear(Time airtime)
    {
        const Time now = Simulator::Now();
        if (now < m_busyUntil)
            m_lastOverlap = now;
        m_busyUntil = std::max(m_busyUntil, now + airtime);
    }

  private:
    bool DoCorrupt(Ptr<Packet> p) override
    {
        return m_lastOverlap >= Simulator::Now() - Airtime(p);
    }
    void DoReset() override
    {
    }

    Time m_busyUntil;
    Time m_lastOverlap = Seconds(-1);
};

// A channel that delivers a frame only along links added beforehand.
class ListChannel : public SingleModelSpectrumChannel
{
  public:
    void Link(Ptr<SpectrumPhy> from, Ptr<SpectrumPhy> to, double gainDb)
    {
        m_links[PeekPointer(from)].push_back({to, std::pow(10, gainDb / 10)});
    }

    void StartTx(Ptr<SpectrumSignalParameters> signal) override
    {
        for (const auto &link : m_links[PeekPointer(signal->txPhy)]) {
            auto received = signal->Copy();
            if (link.gain != 1)
                *received->psd *= link.gain;
            Simulator::ScheduleNow(&SpectrumPhy::StartRx, link.to, received);
        }
    }

  private:
    struct Receiver {
        Ptr<SpectrumPhy> to;
        double gain;
    };
    std::unordered_map<SpectrumPhy *, std::vector<Receiver>> m_links;
};

// Makes the channel drop receivers beyond the range, before any event is scheduled for them.
Ptr<PropagationLossModel> AddLoss(Ptr<SpectrumChannel> channel, bool pathLoss, double range)
{
    Ptr<PropagationLossModel> loss;
    double maxLossDb = 100;
    if (pathLoss) { // The radios send with 0 dBm, so the lower power is a further loss.
        loss = CreateObject<LogDistancePropagationLossModel>();
        loss->SetAttribute("ReferenceLoss", DoubleValue(kLossAtOneMetreDb - kPowerDbm));
        maxLossDb = kLossAtOneMetreDb - kPowerDbm + 30 * std::log10(range);
    } else { // The loss is 0 dB in range, and 1000 dB beyond.
        loss = CreateObject<RangePropagationLossModel>();
        loss->SetAttribute("MaxRange", DoubleValue(range));
    }
    channel->SetAttribute("MaxLossDb", DoubleValue(maxLossDb));
    channel->AddPropagationLossModel(loss);
    return loss;
}

struct Station {
    Ptr<LrWpanNetDevice> device;
    Ptr<ExponentialRandomVariable> gap;
    Mac16Address destination;
    std::queue<Time> requested; // the MAC confirms in FIFO order
    Time lastConfirm;
    Ptr<DestroyBoth> collisions;             // "destroy" mode only
    std::vector<Ptr<DestroyBoth>> listeners; // "destroy" mode only

    void ScheduleNext()
    {
        Simulator::Schedule(Seconds(gap->GetValue()), &Station::Send, this);
    }

    void Send()
    {
        McpsDataRequestParams params; // short source and destination by default
        params.m_dstPanId = kPanId;
        params.m_dstAddr = destination;
        params.m_txOptions = TX_OPTION_ACK;
        totals.offered++;
        requested.push(Simulator::Now());
        device->GetMac()->McpsDataRequest(params, Create<Packet>(kPayloadBytes));
        ScheduleNext();
    }

    void OnConfirm(McpsDataConfirmParams confirm)
    {
        const Time now = Simulator::Now();
        NS_ABORT_MSG_IF(requested.empty(), "confirm without a request");
        const double sojourn = (now - requested.front()).GetSeconds();
        const double service = (now - std::max(requested.front(), lastConfirm)).GetSeconds();
        requested.pop();
        lastConfirm = now;
        totals.serviceAll += service;
        switch (confirm.m_status) {
        case IEEE_802_15_4_SUCCESS:
            totals.acked++;
            totals.serviceAcked += service;
            totals.sojournAcked += sojourn;
            break;
        case IEEE_802_15_4_NO_ACK:
            totals.noAck++;
            break;
        case IEEE_802_15_4_CHANNEL_ACCESS_FAILURE:
            totals.accessFailure++;
            break;
        default:
            totals.other++;
        }
    }

    void OnTxBegin(Ptr<const Packet> psdu)
    {
        if (psdu->GetSize() == kAckBytes) {
            totals.ackFrames++;
        } else {
            totals.dataFrames++;
            totals.dataBytes = psdu->GetSize();
        }
        for (const auto &listener : listeners)
            listener->Hear(Airtime(psdu));
    }
};

void IgnoreIndication(McpsDataIndicationParams, Ptr<Packet>)
{
}

// Calls visit(from, to) for every ordered pair of grid indices within range.
template <typename Visit> void ForEachLink(int cols, int rows, double range, Visit visit)
{
    const int reach = int(std::min<double>(range / kSpacingM, cols + rows));
    for (int from = 0; from < cols * rows; from++) {
        const int col = from % cols, row = from / cols;
        for (int r = std::max(0, row - reach); r <= std::min(rows - 1, row + reach); r++)
            for (int c = std::max(0, col - reach); c <= std::min(cols - 1, col + reach); c++)
                if (r * cols + c != from && std::hypot(c - col, r - row) * kSpacingM <= range)
                    visit(from, r * cols + c);
    }
}

double MeanMs(double seconds, uint64_t count)
{
    return count ? 1e3 * seconds / count : 0;
}

int Usage()
{
    std::fputs("usage: ns3_grid COLS ROWS PERIOD DURATION SEED [RANGE] [sinr|destroy|path-loss]"
               " [stock|lists]\n",
               stderr);
    return 2;
}

} // namespace

int main(int argc, char **argv)
{
    if (argc < 6 || argc > 9)
        return Usage();
    const int cols = std::atoi(argv[1]), rows = std::atoi(argv[2]), seed = std::atoi(argv[5]);
    const double period = std::atof(argv[3]), duration = std::atof(argv[4]);
    const double range = argc > 6 ? std::atof(argv[6]) : 15;
    const std::string model = argc > 7 ? argv[7] : "sinr";
    const std::string medium = argc > 8 ? argv[8] : "stock";
    if (cols < 2 || rows < 1 || int64_t(cols) * rows > kMaxNodes || seed < 0 || !(period > 0) ||
        !(duration > 0) || !(range > 0) ||
        (model != "sinr" && model != "destroy" && model != "path-loss") ||
        (medium != "stock" && medium != "lists"))
        return Usage();
    RngSeedManager::SetRun(seed);

    // There is no propagation delay.
    Ptr<ListChannel> lists = medium == "lists" ? CreateObject<ListChannel>() : nullptr;
    Ptr<SingleModelSpectrumChannel> channel = lists;
    if (!channel)
        channel = CreateObject<SingleModelSpectrumChannel>();
    const auto loss = AddLoss(channel, model == "path-loss", range);

    std::vector<Station> stations(cols * rows);
    for (unsigned i = 0; i < stations.size(); i++) {
        const int col = i % cols, row = i / cols;
        Station &s = stations[i];
        s.device = CreateObject<LrWpanNetDevice>();
        s.device->SetChannel(channel);
        CreateObject<Node>()->AddDevice(s.device);

        auto position = CreateObject<ConstantPositionMobilityModel>();
        position->SetPosition(Vector(col * kSpacingM, row * kSpacingM, 0));
        auto phy = s.device->GetPhy();
        phy->SetMobility(position);
        phy->SetAntenna(nullptr); // isotropic anyway; skips the per-receiver angle maths
        phy->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Station::OnTxBegin, &s));
        if (model == "destroy") {
            s.collisions = CreateObject<DestroyBoth>();
            phy->SetPostReceptionErrorModel(s.collisions);
        }

        auto mac = s.device->GetMac();
        mac->SetPanId(kPanId);
        mac->SetShortAddress(AddressOf(i));
        mac->SetMcpsDataConfirmCallback(MakeCallback(&Station::OnConfirm, &s));
        mac->SetMcpsDataIndicationCallback(MakeCallback(&IgnoreIndication));

        s.destination = AddressOf(col == cols - 1 ? i - 1 : i + 1);
        s.gap = CreateObject<ExponentialRandomVariable>();
        s.gap->SetAttribute("Mean", DoubleValue(period));
        s.ScheduleNext();
    }
    ForEachLink(cols, rows, range, [&](int from, int to) {
        const auto sender = stations[from].device->GetPhy();
        const auto receiver = stations[to].device->GetPhy();
        if (lists)
            lists->Link(sender, receiver,
                        loss->CalcRxPower(0, sender->GetMobility(), receiver->GetMobility()));
        if (stations[to].collisions)
            stations[from].listeners.push_back(stations[to].collisions);
    });

    Simulator::Stop(Seconds(duration));
    Simulator::Run();

    const Totals &t = totals;
    const uint64_t done = t.acked + t.noAck + t.accessFailure + t.other;
    size_t longestQueue = 0;
    for (const auto &s : stations)
        longestQueue = std::max(longestQueue, s.requested.size());
    std::printf("{\"cols\":%d,\"rows\":%d,\"period\":%g,\"duration\":%g,\"seed\":%d,\"range\":%g,"
                "\"model\":\"%s\",\"channel\":\"%s\","
                "\"offered\":%" PRIu64 ",\"acked\":%" PRIu64 ",\"no_ack\":%" PRIu64
                ",\"channel_access_failure\":%" PRIu64 ",\"other\":%" PRIu64 ",\"pending\":%" PRIu64
                ",\"longest_queue_at_end\":%zu,\"frames\":%" PRIu64 ",\"data_frames\":%" PRIu64
                ",\"ack_frames\":%" PRIu64 ",\"data_psdu_bytes\":%u,\"service_ms_acked\":%.4f,"
                "\"service_ms_all\":%.4f,\"sojourn_ms_acked\":%.4f,\"events\":%" PRIu64 "}\n",
                cols, rows, period, duration, seed, range, model.c_str(), medium.c_str(), t.offered,
                t.acked, t.noAck, t.accessFailure, t.other, t.offered - done, longestQueue,
                t.dataFrames + t.ackFrames, t.dataFrames, t.ackFrames, t.dataBytes,
                MeanMs(t.serviceAcked, t.acked), MeanMs(t.serviceAll, done),
                MeanMs(t.sojournAcked, t.acked), Simulator::GetEventCount());
    Simulator::Destroy();
    return 0;
}
